import { type Callable, times } from '../../base/values.js'
import { evaluate } from '../../code/settings.js'
import { Source } from '../../code/source.js'
import { matches } from '../../pattern/match.js'
import { ANY, itemAt } from '../../pattern/node.js'
import { has, OPAQUE } from '../../pattern/traits.js'
import { passesGuard } from '../../resolve/call.js'
import type { Place } from '../index/place.js'
import { type Host, lengthOf, OTHER, type Outcome, type Question, type Step, stepsByCount } from '../plan/steps.js'
import { answerOf, converterOf, memoIn, preparationOf, testOf } from './call.js'
import { type Paths, switchOn } from './switches.js'

/** Deeper code could overflow the parser's stack, so those paths stay with the host. */
const MAX_NESTING = 100

/** Turns the plan so far into a function. Calls that leave it go to the host, which extends it. */
export function generate(host: Host): Callable | undefined {
  const source = new Source(host.snapshot.name)
  const counts = stepsByCount(host)
  const cases = counts.map(([count, step]) => `case ${count}:${new Writer(host, source, count).path(step)}\n`)
  const widest = new Writer(host, source, Math.max(0, ...counts.map(([count]) => count)))
  const main = widest.function(`switch(arguments.length){\n${cases.join('')}}`)
  return evaluate(source.program(main), [...source.constants.keys()])
}

/** Writes the code for calls with one number of arguments. Every path ends in `return` or `break L`. */
class Writer implements Paths {
  readonly args: string[]
  /** The arguments as one array, whose identity the memo relies on. */
  readonly #list: string

  constructor(
    readonly host: Host,
    readonly source: Source,
    count: number,
  ) {
    this.args = times(count, (index) => `a${index}`)
    this.#list = `x??=[${this.args}]`
  }

  function(body: string): string {
    const slowPath = `${this.source.value(this.host.interpret)}.apply(this,arguments)`
    return this.source.function(`${this.args}`, `let m,x;L:{${body}}return ${slowPath}`)
  }

  /** `ranUserCode`: leaving the path must then hand over the answers so far, instead of starting again. */
  path(start: Step | undefined, loaded = new Set<Place>(), ranUserCode = false, nesting = 0): string {
    let code = ''
    const load = (place: Place): string => {
      if (!place.parent?.parent) return `a${Number(place.key)}`
      if (!loaded.has(place)) {
        const holder = load(place.parent)
        const key = this.source.value(place.key)
        code += `var v${place.id}=${typeof place.key === 'number' ? `Math.floor(${holder}/${key})` : `${holder}[${key}]`};`
        loaded.add(place)
      }
      return `v${place.id}`
    }
    // A loop rather than recursion, since a path can be as long as the table.
    for (let step = start; ; ) {
      const question = step?.question
      if (step?.outcome) return code + this.#outcome(step.outcome, ranUserCode)
      if (!step || !question || question.kind === 'count') return `${code}break L;`
      if (question.kind !== 'test' && question.kind !== 'guard') {
        const variable = load(question.place)
        code += switchOn(this, step, question, variable)
        step = step.next.get(OTHER)
        continue
      }
      const test = this.#test(question, load)
      ranUserCode ||= question.kind === 'guard' || has(question.node, OPAQUE)
      const here = step
      const leave = (answer: boolean): string =>
        ranUserCode ? `return ${this.#handOver('resume', here)},${answer});` : 'break L;'
      const yes: Step | undefined = step.next.get(true)
      const no: Step | undefined = step.next.get(false)
      if (yes && no) {
        code += `if(${test}){${nesting < MAX_NESTING ? this.path(yes, new Set(loaded), ranUserCode, nesting + 1) : leave(true)}}`
      } else code += yes ? `if(!(${test}))${leave(false)}` : `if(${test})${leave(true)}`
      step = no ?? yes
    }
  }

  #handOver(member: 'resume' | 'finish', subject: unknown): string {
    return `${this.source.value(this.host)}.${member}(${this.source.value(subject)},this,${this.#list},m`
  }

  #test(question: Extract<Question, { kind: 'test' | 'guard' }>, load: (place: Place) => string): string {
    const { source } = this
    if (question.kind === 'guard') {
      return question.usesMemo
        ? source.call(passesGuard, source.value(question.match), 'this', this.#list, memoIn(source))
        : answerOf(source, this.#invoke(question.match.method.guard?.test, this.args))
    }
    const variable = load(question.place)
    return question.usesMemo
      ? source.call(matches, source.value(question.node), variable, memoIn(source))
      : testOf(source, question.node, variable)
  }

  #invoke(target: unknown, args: readonly string[]): string {
    return `${this.source.value(target)}.call(${['this', ...args]})`
  }

  #outcome(outcome: Outcome, ranUserCode: boolean): string {
    const { source, host } = this
    const [winner, tie] = outcome.winners
    const target = host.targetOf(outcome)
    if (target) return `return ${this.#invoke(target, this.args)};`
    if (!winner || tie || outcome.usesMemo) {
      return winner || ranUserCode ? `return ${this.#handOver('finish', outcome)});` : 'break L;'
    }
    const { method, converters } = winner
    const code = converters
      .map((converter, index) => (converter ? `a${index}=${converterOf(source, converter)}(a${index});` : ''))
      .join('')
    const args = times(lengthOf(method, outcome.count), (index) =>
      preparationOf(source, itemAt(method.tuple, index) ?? ANY, this.args[index] ?? 'undefined'),
    )
    if (method.isWrap) {
      const context = host.contextOf(method, outcome.count)
      args.unshift(`this===undefined?${source.value(context(undefined))}:${source.call(context, 'this')}`)
    }
    return `${code}return ${this.#invoke(method.body, args)};`
  }
}
