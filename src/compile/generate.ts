import { type Callable, isReference, isString, remember, times } from '../base/values.js'
import { matches } from '../pattern/match.js'
import { ANY, itemAt } from '../pattern/node.js'
import { has, OPAQUE } from '../pattern/traits.js'
import { checkConverted, passesGuard } from '../resolve/call.js'
import { answerOf, memoIn, preparationOf, testOf } from './expressions.js'
import type { Place } from './place.js'
import {
  type Host,
  isKey,
  keysIn,
  lengthOf,
  OTHER,
  type Outcome,
  prototypesIn,
  type Question,
  type Step,
} from './plan.js'
import { evaluate } from './settings.js'
import { Source } from './source.js'

type Switch = Extract<Question, { kind: 'value' | 'class' }>

/** The prototypes directly under each prototype; the topmost are under `undefined`. */
type ClassTree = Map<unknown, unknown[]>

/** Past these, one lookup in a `Map` is faster than comparing in turn. */
const MAX_CASES = 64
const MAX_CLASSES = 256
const MAX_SIBLINGS = 24
/** Engines do not optimise very long functions, so a long `switch` moves its cases out. */
const MAX_LENGTH = 8000
const MAX_NESTING = 100

/** Turns the plan so far into a function. Calls that leave it go to the host, which extends it. */
export function generate(host: Host): Callable | undefined {
  const source = new Source(host.snapshot.name)
  const counts = [...host.root.next].map(([count, step]) => [Number(count), step] as const)
  const cases = counts.map(([count, step]) => `case ${count}:${new Writer(host, source, count).path(step)}\n`)
  const widest = new Writer(host, source, Math.max(0, ...counts.map(([count]) => count)))
  const main = widest.function(`switch(arguments.length){\n${cases.join('')}}`)
  return evaluate(source.program(main), [...source.constants.keys()])
}

/** Writes the code for calls with one number of arguments. Every path ends in `return` or `break L`. */
class Writer {
  private readonly args: string[]
  /** The arguments as one array, whose identity the memo relies on. */
  private readonly list: string

  constructor(
    private readonly host: Host,
    private readonly source: Source,
    count: number,
  ) {
    this.args = times(count, (index) => `a${index}`)
    this.list = `x??=[${this.args}]`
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
        code += `var v${place.id}=${holder}[${this.source.value(place.key)}];`
        loaded.add(place)
      }
      return `v${place.id}`
    }
    // A loop rather than recursion, since a path can be as long as the table.
    for (let step = start; ; ) {
      const question = step?.question
      if (step?.outcome) return code + this.outcome(step.outcome, ranUserCode)
      if (!step || !question || question.kind === 'count') return `${code}break L;`
      if (question.kind !== 'test' && question.kind !== 'guard') {
        const variable = load(question.place)
        code += this.switch(step, question, variable)
        step = step.next.get(OTHER)
        continue
      }
      const test = this.test(question, load)
      ranUserCode ||= question.kind === 'guard' || has(question.node, OPAQUE)
      const here = step
      const leave = (answer: boolean): string =>
        ranUserCode ? `return ${this.handOver(this.host.resume, here)},${answer});` : 'break L;'
      const yes: Step | undefined = step.next.get(true)
      const no: Step | undefined = step.next.get(false)
      if (yes && no) {
        code += `if(${test}){${nesting < MAX_NESTING ? this.path(yes, new Set(loaded), ranUserCode, nesting + 1) : leave(true)}}`
      } else code += yes ? `if(!(${test}))${leave(false)}` : `if(${test})${leave(true)}`
      step = no ?? yes
    }
  }

  private handOver(target: unknown, subject: unknown): string {
    return `${this.source.value(target)}(${this.source.value(subject)},this,${this.list},m`
  }

  private test(question: Extract<Question, { kind: 'test' | 'guard' }>, load: (place: Place) => string): string {
    const { source } = this
    if (question.kind === 'guard') {
      return question.usesMemo
        ? source.call(passesGuard, source.value(question.match), 'this', this.list, memoIn(source))
        : answerOf(source, this.invoke(question.match.method.guard?.test, this.args))
    }
    const variable = load(question.place)
    return question.usesMemo
      ? source.call(matches, source.value(question.node), variable, memoIn(source))
      : testOf(source, question.node, variable)
  }

  private invoke(target: unknown, args: readonly string[]): string {
    return `${this.source.value(target)}.call(${['this', ...args]})`
  }

  private outcome(outcome: Outcome, ranUserCode: boolean): string {
    const { source, host } = this
    const { name } = host.snapshot
    const [winner, tie] = outcome.winners
    const target = host.targetOf(outcome)
    if (target) return `return ${this.invoke(target, this.args)};`
    if (!winner || tie || outcome.usesMemo) {
      return winner || ranUserCode ? `return ${this.handOver(host.finish, outcome)});` : 'break L;'
    }
    const { method, converters } = winner
    let code = ''
    converters.forEach((converter, index) => {
      if (!converter) return
      const { convert, to } = converter
      const arg = `a${index}`
      const check = source.call(checkConverted, source.value(to), arg, source.value(name))
      code += `${arg}=${source.call(convert, arg)};${has(to, OPAQUE) ? '' : `if(!(${testOf(source, to, arg)}))`}${check};`
    })
    const args = times(lengthOf(method, outcome.count), (index) =>
      preparationOf(source, itemAt(method.tuple, index) ?? ANY, this.args[index] ?? 'undefined'),
    )
    if (method.isWrap) {
      const context = host.contextOf(method, outcome.count)
      args.unshift(`this===undefined?${source.value(context(undefined))}:${source.call(context, 'this')}`)
    }
    return `${code}return ${this.invoke(method.body, args)};`
  }

  /** Code that falls through only when the answer is `OTHER`. */
  private switch(step: Step, question: Switch, variable: string): string {
    const { source } = this
    const { kind, forks } = question
    const keys = keysIn(forks)
    const tree: ClassTree = new Map()
    if (kind === 'class') for (const key of keys) remember(tree, prototypesIn(forks, key)[0], () => []).push(key)
    const isWide = keys.length > MAX_CLASSES || [...tree.values()].some(({ length }) => length > MAX_SIBLINGS)
    if (kind === 'class' ? isWide : step.next.size > MAX_CASES || isKey(forks, Number.NaN)) {
      return this.lookup(step, kind, keys, variable)
    }
    // In the order first seen, which tends to put the common ones first.
    const seen = [...step.next.keys()].filter((key) => key !== OTHER)
    const bodies = new Map(seen.map((key) => [key, this.path(step.next.get(key))]))
    const isLong = [...bodies.values()].join('').length > MAX_LENGTH
    const bodyOf = (key: unknown): string => {
      const body = bodies.get(key) ?? 'break L;'
      return isLong && body.length > 100 ? `return ${this.function(body)}.call(${['this', ...this.args]});` : body
    }
    if (kind === 'class') return this.classTree(tree, undefined, variable, bodyOf)

    // Keys that no call has used yet matter only if there is a path to fall through to.
    const unseen = step.next.has(OTHER) ? keys.filter((key) => !bodies.has(key)) : []
    const listed = unseen.length > MAX_CASES ? seen : [...seen, ...unseen]
    const labels = new Map<string, string[]>()
    for (const key of listed) remember(labels, bodyOf(key), () => []).push(`case ${source.value(key)}:`)
    // With one type on both sides, the engine compares without a call.
    const [sort, otherSort] = new Set(listed.map((key) => typeof key))
    const filter = !otherSort && (sort === 'string' || sort === 'number') ? `if(typeof ${variable}==="${sort}")` : ''
    const cases = [...labels].map(([body, group]) => `${group.join('')}${body}\n`).join('')
    const rest = listed === seen ? `if(${source.call(isKey, source.value(forks), variable)})break L;` : ''
    return `${filter}switch(${variable}){\n${cases}}${rest}`
  }

  /** `instanceof` tests, nested as the classes are, without those that would change nothing. */
  private classTree(tree: ClassTree, base: unknown, variable: string, bodyOf: (key: unknown) => string): string {
    const { source } = this
    const own = base ? bodyOf(base) : ''
    const tests = (tree.get(base) ?? []).map((prototype) => {
      const code = this.classTree(tree, prototype, variable, bodyOf)
      return code === own
        ? ''
        : `if(${source.value(Object.prototype.isPrototypeOf)}.call(${source.value(prototype)},${variable})){${code}}`
    })
    return tests.join('') + own
  }

  /** A table from each key straight to an implementation, or to the code that goes on from there. */
  private lookup(step: Step, kind: Switch['kind'], keys: unknown[], variable: string): string {
    const { source, host } = this
    // For strings, an object without a prototype is faster than a Map.
    const dictionary: Record<string, Callable> | undefined = keys.every(isString) ? Object.create(null) : undefined
    const map = new Map<unknown, Callable>()
    const table = source.value(dictionary ?? map)
    for (const key of keys) {
      const next = step.next.get(key)
      const target = next ? next.outcome && host.targetOf(next.outcome) : host.interpret
      if (!target) {
        const [name, code] = [source.value(key), this.function(this.path(next))]
        source.declare(dictionary ? `${table}[${name}]=${code}` : `${table}.set(${name},${code})`)
      } else if (dictionary) dictionary[`${key}`] = target
      else map.set(key, target)
    }
    const call = (found: string): string =>
      `{const f=${found};if(f!==undefined)return f.call(${['this', ...this.args]})}`
    if (dictionary) return `if(typeof ${variable}==="string")${call(`${table}[${variable}]`)}`
    if (kind === 'value') return call(`${table}.get(${variable})`)
    return `if(${source.call(isReference, variable)})for(let p=${variable};p=Object.getPrototypeOf(p);)${call(`${table}.get(p)`)}`
  }
}
