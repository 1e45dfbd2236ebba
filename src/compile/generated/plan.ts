import { type Callable, times } from '../../base/values.js'
import { Source } from '../../code/source.js'
import { has, OPAQUE } from '../../pattern/traits.js'
import type { Place } from '../index/place.js'
import { type Host, OTHER, type Outcome, type Step, stepsByCount } from '../plan/steps.js'
import { CallWriter } from './call.js'
import { type Paths, switchOn } from './switches.js'

/** Deeper code could overflow the parser's stack, so those paths stay with the host. */
const MAX_NESTING = 100

/** Turns the plan so far into a function. Calls that leave it go to the host, which extends it. */
export function generatePlan(host: Host): Callable | undefined {
  const source = new Source()
  const counts = stepsByCount(host)
  const cases = counts.map(([count, step]) => `case ${count}:${new Writer(host, source, count).path(step)}\n`)
  const widest = new Writer(host, source, Math.max(0, ...counts.map(([count]) => count)))
  const main = widest.function(`switch(arguments.length){\n${cases.join('')}}`)
  return source.build(main)
}

/** Writes the code for calls with one number of arguments. Every path ends in `return` or `break L`. */
class Writer implements Paths {
  readonly args: string[]
  readonly #calls: CallWriter

  constructor(
    readonly host: Host,
    readonly source: Source,
    count: number,
  ) {
    this.args = times(count, (index) => `a${index}`)
    this.#calls = new CallWriter(source, host.snapshot.name, this.args)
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
        code += `var v${place.id}=${place.holder === 'number' ? `Math.floor(${holder}/${key})` : `${holder}[${key}]`};`
        loaded.add(place)
      }
      return `v${place.id}`
    }
    // A loop rather than recursion, since a path can be as long as the table.
    for (let step = start; ; ) {
      const question = step?.question
      if (step?.outcome) return code + this.#outcome(step, step.outcome)
      if (!step || !question || question.kind === 'count') return `${code}break L;`
      if (question.kind !== 'test' && question.kind !== 'guard') {
        const variable = load(question.place)
        code += switchOn(this, step, question, variable)
        step = step.next.get(OTHER)
        continue
      }
      const test =
        question.kind === 'guard' ? this.#calls.guard(question) : this.#calls.test(question, load(question.place))
      ranUserCode ||= question.kind === 'guard' || has(question.node, OPAQUE)
      const here = step
      const leave = (answer: boolean): string => (ranUserCode ? this.#handOver(here, answer) : 'break L;')
      const yes: Step | undefined = step.next.get(true)
      const no: Step | undefined = step.next.get(false)
      if (yes && no) {
        code += `if(${test}){${nesting < MAX_NESTING ? this.path(yes, new Set(loaded), ranUserCode, nesting + 1) : leave(true)}}`
      } else code += yes ? `if(!(${test}))${leave(false)}` : `if(${test})${leave(true)}`
      step = no ?? yes
    }
  }

  #handOver(step: Step, answer?: boolean): string {
    const { source } = this
    return `return ${source.value(this.host)}.resume(${source.value(step)},this,${this.#calls.list},m,${answer});`
  }

  #outcome(step: Step, outcome: Outcome): string {
    return this.#calls.outcome(outcome) ?? this.#handOver(step)
  }
}
