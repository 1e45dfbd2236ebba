import { LimitError } from '../base/errors.js'
import { refuse } from '../base/validate.js'
import { isReference, isThenable, remember } from '../base/values.js'

/** How many times `t.lazy` may be entered on the way down into a value. */
export const MAX_DEPTH = 500
/** One step in this many is sampled, to notice a walk that keeps coming back to the same parts. */
const STRIDE = 64
/** Answers are usually wanted in the order given, so this many are searched before any is indexed. */
const LOOKAHEAD = 8

// A Map would file -0 under 0, and a predicate can tell them apart.
const NEGATIVE_ZERO = {}
const keyFor = (value: unknown): unknown => (Object.is(value, -0) ? NEGATIVE_ZERO : value)

/** One call's state: what the user's code has answered, and how far a recursive pattern has gone. */
export class Memo {
  depth = 0
  /** Steps that may be taken before one has to go through `sample`. */
  fuel = STRIDE
  /** Asker, value, answer; asker, value, answer. */
  #log: unknown[] | undefined
  #cursor = 0
  #index: { readonly positions: Map<unknown, Map<unknown, number>>; end: number } | undefined
  #samples: { readonly seen: Map<unknown, Set<unknown>>; surplus: number } | undefined

  /** Without `remembers`, matching asks afresh: for patterns known not to ask anything twice. */
  constructor(
    readonly functionName = '',
    readonly remembers = true,
  ) {}

  /** Keeps an answer for `once`. */
  note<T>(asker: unknown, value: unknown, answer: T): T {
    if (this.#log) this.#log.push(asker, value, answer)
    else this.#log = [asker, value, answer]
    return answer
  }

  /** The answer that `asker` gave for `value`, computed at most once. */
  once<T>(asker: unknown, value: unknown, compute: (value: unknown, memo: Memo) => T): T {
    const log = this.#log
    const position = log && this.#find(log, asker, value)
    if (!log || position === undefined) return this.note(asker, value, compute(value, this))
    this.#cursor = position + 3
    // One asker always computes the same type of answer.
    return log[position + 2] as T
  }

  #find(log: unknown[], asker: unknown, value: unknown): number | undefined {
    for (let tries = 0, at = this.#cursor; tries < LOOKAHEAD; tries++, at += 3) {
      if (3 * tries === log.length) return undefined
      if (at === log.length) at = 0
      if (log[at] === asker && Object.is(log[at + 1], value)) return at
    }
    this.#index ??= { positions: new Map(), end: 0 }
    const index = this.#index
    for (; index.end < log.length; index.end += 3) {
      remember(index.positions, log[index.end], () => new Map()).set(keyFor(log[index.end + 1]), index.end)
    }
    return index.positions.get(asker)?.get(keyFor(value))
  }

  /**
   * Takes a step for which the fuel has run out. Shared parts and backtracking can make a walk exponential, but
   * remembering every step is slow. So steps are remembered only once most samples turn out to be repeats.
   */
  sample<T>(step: (value: unknown, memo: Memo) => T, value: unknown): T {
    this.#samples ??= { seen: new Map(), surplus: 0 }
    const samples = this.#samples
    if (samples.surplus > 0) return this.once(step, value, step)
    // Equal primitives are common in any tree, and say nothing until they make up a long run of steps.
    if (isReference(value) || this.fuel < -STRIDE) {
      const seen = remember(samples.seen, step, () => new Set())
      samples.surplus += seen.has(value) ? 1 : -1
      seen.add(value)
      if (samples.surplus <= 0) this.fuel = STRIDE
    }
    return step(value, this)
  }

  tooDeep(): never {
    const message = `A value is cyclic, or more than ${MAX_DEPTH} levels deep in a recursive pattern.`
    throw new LimitError(message, this.functionName, MAX_DEPTH)
  }
}

/** Runs one level of a recursive pattern, or with no `levels`, a part of a very large one. */
export function descend<T>(step: (value: unknown, memo: Memo) => T, value: unknown, memo: Memo, levels = 1): T {
  memo.depth += levels
  if (memo.depth > MAX_DEPTH) memo.tooDeep()
  const result = --memo.fuel < 0 ? memo.sample(step, value) : step(value, memo)
  memo.depth -= levels
  return result
}

export const NOT_ASYNC = 'A predicate, guard or schema cannot be async: await the check before the call.'

/** Some libraries, such as zod, answer with a promise when their own code throws. */
export const SCHEMA_NOT_ASYNC =
  'A schema returned a promise. Either a transform or refinement in it threw, or it is async, and a schema cannot be async: await the check before the call.'

/** Whether a predicate's or guard's answer counts as yes. */
export const isYes = (answer: unknown, functionName: string): boolean =>
  answer === true || (answer !== false && !!settled(answer, functionName))

/** Passes an answer on unless it is a promise, which would count as true. */
export function settled<T>(answer: T, functionName: string, complaint = NOT_ASYNC): T {
  if (isThenable(answer)) {
    // Nobody else will handle its rejection, and the error below is the one that matters.
    answer.then(undefined, () => {})
    refuse(complaint, functionName)
  }
  return answer
}
