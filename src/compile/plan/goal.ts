// What a way of calling asks of a table, and what it decides to do. Plans record any goal in the same way.

import type { Callable } from '../../base/values.js'
import type { Source } from '../../code/source.js'
import type { Memo } from '../../pattern/memo.js'
import type { Call, Match, Slots } from '../../resolve/match.js'
import type { Method } from '../../resolve/method.js'
import type { Snapshot } from '../index/snapshot.js'

/** A call that can also use the index. */
export interface IndexedCall extends Call {
  /**
   * The methods of a table that the call might reach. A goal asks for these before it asks about any of them. With
   * `count`, the first that many values are the arguments, and the index leaves out most that cannot apply.
   */
  candidates(table: Snapshot, count?: number): readonly Method[]
}

/** Decides a call from its answers alone, so that the same answers always give the same decision. */
export type Goal = (table: Snapshot, call: IndexedCall) => Decision

export interface Decision {
  readonly runs: readonly Run[]
  /** Without one there is a single run, and its result is the call's. */
  readonly ending?: Ending
}

/** A method to run. */
export interface Run {
  readonly match: Match
  /** Without them, the call's values are the arguments. */
  readonly slots?: Slots | undefined
  /** For a wrap. */
  readonly context?: WrapContext | undefined
}

/** What a wrap's `{ next, self, recur }` is made from. */
export interface WrapContext {
  readonly self: Callable
  readonly next: Callable
  /** Takes over from `next`, with all of the call's values, when the wrap passes its arguments on as they came. */
  readonly same?: ((receiver: unknown, values: unknown[]) => unknown) | undefined
}

/** What a call does with any number of runs, none included. */
export interface Ending {
  /** For one with no runs: the values that it takes, if not all. */
  readonly slots?: Slots | undefined
  /** Makes the function of the call's values that ends it, given one for each run. */
  link(runs: readonly Callable[], memo?: Memo): Callable
  /** The same as statements, given an expression for each run and a name for each value. */
  write?(runs: readonly string[], source: Source, values: readonly string[]): string
}

/** A decision to pass the call's values to a function that is not a method. */
export const endWith = (link: Ending['link'], slots?: Slots): Decision => ({ runs: [], ending: { link, slots } })
