import type { Callable } from '../../base/values.js'
import type { Memo } from '../../pattern/memo.js'
import type { Node } from '../../pattern/node.js'
import type { Match, Slots } from '../../resolve/match.js'
import type { Place } from '../index/place.js'
import type { Snapshot } from '../index/snapshot.js'
import type { Fork } from '../index/tree.js'
import type { Decision } from './goal.js'

/** Longer calls are resolved afresh, or a rest parameter would add a path for every length. */
export const MAX_ARGUMENTS = 32
/** The same, for calls whose length is known. Each value is a parameter of the compiled code. */
export const MAX_VALUES = 250

/** What the questions and the outcome of one call must share. */
export enum Sharing {
  Nothing,
  /** The output of schemas, for preparing. */
  Outputs,
  /** Every answer of the user's code, since some question could come up twice. */
  Answers,
}

/** Something that resolution had to find out about a call. */
export type Question =
  | { readonly kind: 'count' }
  /** Which of the forks' keys is at the place: a literal, or the nearest prototype. Else `OTHER`. */
  | { readonly kind: 'value' | 'class'; readonly place: Place; readonly forks: readonly Fork[] }
  | { readonly kind: 'test'; readonly place: Place; readonly node: Node; readonly sharing: Sharing }
  | { readonly kind: 'guard'; readonly match: Match; readonly slots: Slots | undefined; readonly sharing: Sharing }

/** A question with more than two answers. */
export type Switch = Extract<Question, { kind: 'value' | 'class' }>

/** The answer for a value or class that no method asks for. */
export const OTHER: unique symbol = Symbol('other')

/** What to do once the questions are answered. */
export interface Outcome extends Decision {
  readonly count: number
  readonly sharing: Sharing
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
  /** Runs a call from a step, whose question may have been answered already. */
  resume(step: Step, receiver: unknown, values: unknown[], memo?: Memo, answer?: boolean): unknown
}

export const newStep = (parent?: Step, answer?: unknown): Step => ({
  parent,
  answer,
  question: undefined,
  next: new Map(),
  outcome: undefined,
})

/** The first step for each number of arguments that calls have had. */
export const stepsByCount = ({ root }: Host): (readonly [count: number, step: Step])[] =>
  [...root.next].map(([count, step]) => [Number(count), step])
