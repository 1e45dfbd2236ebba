import { type Callable, isReference } from '../../base/values.js'
import type { Memo } from '../../pattern/memo.js'
import type { Node } from '../../pattern/node.js'
import type { Method } from '../../resolve/method.js'
import type { Match } from '../../resolve/resolve.js'
import type { Place } from '../index/place.js'
import type { Snapshot } from '../index/snapshot.js'
import type { Fork } from '../index/tree.js'

/** Longer calls are resolved afresh, or a rest parameter would add a path for every length. */
export const MAX_ARGUMENTS = 32

/** Something that resolution had to find out about a call. */
export type Question =
  | { readonly kind: 'count' }
  /** Which of the forks' keys is at the place: a literal, or the nearest prototype. Else `OTHER`. */
  | { readonly kind: 'value' | 'class'; readonly place: Place; readonly forks: readonly Fork[] }
  | { readonly kind: 'test'; readonly place: Place; readonly node: Node; readonly usesMemo: boolean }
  | { readonly kind: 'guard'; readonly match: Match; readonly usesMemo: boolean }

/** A question with more than two answers. */
export type Switch = Extract<Question, { kind: 'value' | 'class' }>

/** The answer for a value or class that no method asks for. */
export const OTHER: unique symbol = Symbol('other')

/** What to do once the questions are answered. */
export interface Outcome {
  /** One is the winner, several are a tie, none is a miss. */
  readonly winners: readonly Match[]
  readonly count: number
  readonly usesMemo: boolean
}

/**
 * A node of the plan: a decision tree that holds the paths which calls have taken. It has a question or an
 * outcome. Paths never taken cost nothing, so no table can make it exponential.
 */
export interface Step {
  readonly parent: Step | undefined
  /** The answer to the parent's question that leads here. */
  readonly answer: unknown
  question: Question | undefined
  readonly next: Map<unknown, Step>
  outcome: Outcome | undefined
}

/** What a compiled plan relies on for everything that it does not do itself. */
export interface Host {
  readonly snapshot: Snapshot
  readonly root: Step
  /** Runs a call from the root, extending the plan if need be. */
  readonly interpret: Callable
  /** Goes on from a step, whose question may have been answered already. */
  resume(step: Step, receiver: unknown, args: unknown[], memo?: Memo, answer?: boolean): unknown
  /** Carries an outcome out, or throws its error. */
  finish(outcome: Outcome, receiver: unknown, args: unknown[], memo?: Memo): unknown
  /** The function to pass the arguments to, if they go as they are. */
  targetOf(outcome: Outcome): Callable | undefined
  /** Makes a wrap's `{ next, self }` from a call's `this`. */
  contextOf(wrap: Method, count: number): (receiver: unknown) => object
}

/** How many arguments an implementation gets, once defaults are filled in. */
export const lengthOf = ({ tuple }: Method, count: number): number =>
  tuple.items.reduce(
    (end, item, index) => (item.kind === 'optional' && item.preset ? Math.max(end, index + 1) : end),
    count,
  )

export const newStep = (parent?: Step, answer?: unknown): Step => ({
  parent,
  answer,
  question: undefined,
  next: new Map(),
  outcome: undefined,
})

export function isKey(forks: readonly Fork[], key: unknown): boolean {
  for (const { branches } of forks) if (branches.has(key)) return true
  return false
}

export const keysIn = (forks: readonly Fork[]): unknown[] => [
  ...new Set(forks.flatMap(({ branches }) => [...branches.keys()])),
]

/** The prototypes of a value that are keys, nearest first. */
export function prototypesIn(forks: readonly Fork[], value: unknown): unknown[] {
  const found: unknown[] = []
  for (let link = isReference(value) && Object.getPrototypeOf(value); link; link = Object.getPrototypeOf(link)) {
    if (isKey(forks, link)) found.push(link)
  }
  return found
}

/** The keys that lead on from some forks, for a call that is not being recorded. */
export function keysFound(forks: readonly [Fork, ...Fork[]], args: readonly unknown[]): unknown[] {
  const { place, byClass } = forks[0]
  const value = place.parent ? place.read(args) : args.length
  return byClass ? prototypesIn(forks, value) : [value]
}

/** The keys directly below a prototype among the keys; with no `base`, the topmost. */
export const subclassesIn = (forks: readonly Fork[], base: unknown): unknown[] =>
  keysIn(forks).filter((key) => prototypesIn(forks, key)[0] === base)

/** What a table holds for a value's nearest prototype. It is noted for the value's own, which stays collectable. */
export function byPrototype<T>(table: WeakMap<object, T>, value: unknown): T | undefined {
  const own: object | null = isReference(value) ? Object.getPrototypeOf(value) : null
  for (let link = own; own && link; link = Object.getPrototypeOf(link)) {
    const found = table.get(link)
    if (found === undefined) continue
    if (link !== own) table.set(own, found)
    return found
  }
  return undefined
}

/** The outcome of a call that was resolved outside any plan, and so has its answers in a memo. */
export const unplanned = (winners: readonly Match[], args: readonly unknown[]): Outcome => ({
  winners,
  count: args.length,
  usesMemo: true,
})

/** The first step for each number of arguments that calls have had. */
export const stepsByCount = ({ root }: Host): (readonly [count: number, step: Step])[] =>
  [...root.next].map(([count, step]) => [Number(count), step])
