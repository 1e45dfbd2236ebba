// Runs a plan without generated code, as a tree of closures small enough for an engine to inline.

import { isForeign } from '../../base/realms.js'
import { type Callable, isArray } from '../../base/values.js'
import { isValue } from '../../pattern/compiled/tests.js'
import { isYes } from '../../pattern/memo.js'
import { sharesWithGuard } from '../../resolve/call.js'
import { byPrototype, crossesRealms, keysIn, subclassesIn } from '../index/forks.js'
import type { Place } from '../index/place.js'
import { type Host, OTHER, type Step, type Switch, stepsByCount } from '../plan/steps.js'
import { linkGuard, linkOutcome, linkTest } from './call.js'

/** Takes up to four arguments as they are, so that no array is built; more come as one array in the first. */
type OfArguments<T> = (a: unknown, b?: unknown, c?: unknown, d?: unknown) => T

/** Finds the function that carries the call out. */
type Chooser = OfArguments<Callable>

const MAX_SPREAD = 4
/** Up to this many keys, testing each is faster than a table. */
const MAX_TESTED = 6
/** Each level is a frame on the stack, so longer paths stay with the host. */
const MAX_DEPTH = 200

// V8 never inlines a function into itself, so the levels of a tree take turns at two copies.
const evenFork =
  (test: OfArguments<boolean>, yes: Chooser, no: Chooser): Chooser =>
  (a, b, c, d) =>
    test(a, b, c, d) ? yes(a, b, c, d) : no(a, b, c, d)
const oddFork: typeof evenFork = (test, yes, no) => (a, b, c, d) =>
  test(a, b, c, d) ? yes(a, b, c, d) : no(a, b, c, d)

const fork = (depth: number): typeof evenFork => (depth % 2 ? oddFork : evenFork)

// `isPrototypeOf` says no to a primitive, whatever its declaration asks for.
const inheritsFrom =
  (prototype: unknown) =>
  (value: unknown): boolean =>
    Object.prototype.isPrototypeOf.call(prototype, value as object)

const always =
  (run: Callable): Chooser =>
  () =>
    run

/** Turns the plan so far into a function. Calls that leave it go to the host, which extends it. */
export function linkPlan(host: Host): Callable {
  const counts = stepsByCount(host)
  return counts.reduceRight((otherwise, [count, step]) => {
    const linker = new Linker(host, count)
    return linker.entered(linker.path(step, 0), otherwise)
  }, host.interpret)
}

/** Builds the closures for calls with one number of arguments. */
class Linker {
  readonly #restart: Chooser
  readonly #host: Host
  readonly #count: number

  constructor(host: Host, count: number) {
    this.#host = host
    this.#count = count
    this.#restart = always(host.interpret)
  }

  entered(choose: Chooser, otherwise: Callable): Callable {
    const count = this.#count
    return count > MAX_SPREAD
      ? function (...args) {
          return (args.length === count ? choose(args) : otherwise).apply(this, args)
        }
      : function (a, b, c, d) {
          // biome-ignore lint/complexity/noArguments: unlike a rest array, reading it beside the parameters costs nothing
          return Reflect.apply(arguments.length === count ? choose(a, b, c, d) : otherwise, this, arguments)
        }
  }

  path(step: Step | undefined, depth: number): Chooser {
    const host = this.#host
    const { name } = host.snapshot
    if (!step) return this.#restart
    const leave = (answer?: boolean): Chooser =>
      always(function (...args) {
        return host.resume(step, this, args, undefined, answer)
      })
    const { question, outcome } = step
    const run = outcome && linkOutcome(outcome, name)
    if (run) return always(run)
    if (!question || question.kind === 'count' || depth > MAX_DEPTH) return leave()
    if (question.kind !== 'test' && question.kind !== 'guard') return this.#switch(step, question, depth)
    if (question.sharing || (question.kind === 'guard' && sharesWithGuard(question.match))) return leave()
    const after = (answer: boolean): Chooser =>
      step.next.has(answer) ? this.path(step.next.get(answer), depth + 1) : leave(answer)
    if (question.kind === 'test')
      return fork(depth)(this.#at(question.place, linkTest(question.node, name)), after(true), after(false))
    const [yes, no] = [this.entered(after(true), host.interpret), this.entered(after(false), host.interpret)]
    const guard = linkGuard(question, this.#count, name)
    return always(function (...args) {
      return (isYes(guard.apply(this, args), name) ? yes : no).apply(this, args)
    })
  }

  /** Applies `use` to the value at a place. */
  #at<T>(place: Place, use: (value: unknown) => T): OfArguments<T> {
    const { parent, key } = place
    if (parent?.parent) return this.#at(parent, (holder) => use(place.within(holder)))
    const index = Number(key)
    if (this.#count > MAX_SPREAD) return (args) => use(isArray(args) && args[index])
    if (index === 0) return use
    if (index === 1) return (_a, b) => use(b)
    return index === 2 ? (_a, _b, c) => use(c) : (_a, _b, _c, d) => use(d)
  }

  #switch({ next }: Step, { kind, place, forks }: Switch, start: number): Chooser {
    const keys = keysIn(forks)
    if (keys.length > MAX_TESTED) {
      const other = this.path(next.get(OTHER), start + 1)
      const entries = keys.map((key) => [key, this.path(next.get(key), start + 1)] as const)
      const find = this.#at(place, kind === 'class' ? byClass(entries, other) : byValue(entries, other))
      return (a, b, c, d) => find(a, b, c, d)(a, b, c, d)
    }
    const chain = (left: unknown[], otherwise: unknown, depth: number): Chooser => {
      if (!left.length) {
        const onward = this.path(next.get(otherwise), depth + 1)
        const mayBeForeign = otherwise === OTHER && kind === 'class' && crossesRealms(forks)
        return mayBeForeign ? fork(depth)(this.#at(place, isForeign), this.#restart, onward) : onward
      }
      const [key, ...others] = left
      const test = this.#at(place, kind === 'class' ? inheritsFrom(key) : isValue(key))
      const yes = chain(kind === 'class' ? subclassesIn(forks, key) : [], key, depth + 1)
      return fork(depth)(test, yes, chain(others, otherwise, depth + 1))
    }
    return chain(kind === 'class' ? subclassesIn(forks, undefined) : keys, OTHER, start)
  }
}

type Entries = readonly (readonly [unknown, Chooser])[]

function byValue(entries: Entries, other: Chooser): (value: unknown) => Chooser {
  const table = new Map(entries)
  return (value) => table.get(value) ?? other
}

function byClass(entries: Entries, other: Chooser): (value: unknown) => Chooser {
  const table = new WeakMap(entries.map(([key, choose]) => [Object(key), choose]))
  return (value) => byPrototype(table, value) ?? other
}
