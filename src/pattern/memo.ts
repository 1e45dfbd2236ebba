import { LimitError } from '../base/errors.js'
import { refuse } from '../base/validate.js'
import { isThenable, remember } from '../base/values.js'

/** How many times `t.lazy` may be entered on the way down into a value. */
const MAX_DEPTH = 500

// A Map would file -0 under 0, and a predicate can tell them apart.
const NEGATIVE_ZERO = {}

/** What the user's code has answered during one call, so that none of it runs twice for a value. */
export class Memo {
  #answers: Map<unknown, Map<unknown, unknown>> | undefined
  #depth = 0

  constructor(readonly functionName = '') {}

  /** The answer that `asker` gave for `value`, computed at most once. */
  once<T>(asker: unknown, value: unknown, compute: () => T): T {
    this.#answers ??= new Map()
    const answers = remember(this.#answers, asker, () => new Map())
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value
    if (!answers.has(key)) answers.set(key, compute())
    // One asker always computes the same type of answer.
    return answers.get(key) as T
  }

  /** Goes one level down a recursive pattern. */
  descend<T>(step: () => T): T {
    if (this.#depth === MAX_DEPTH) {
      const message = `A value is cyclic, or more than ${MAX_DEPTH} levels deep in a recursive pattern.`
      throw new LimitError(message, this.functionName, MAX_DEPTH)
    }
    this.#depth++
    try {
      return step()
    } finally {
      this.#depth--
    }
  }
}

export const NOT_ASYNC = 'A predicate, guard or schema cannot be async: await the check before the call.'

/** Whether a predicate's or guard's answer counts as yes. */
export const isYes = (answer: unknown, functionName: string): boolean =>
  answer === true || (answer !== false && !!settled(answer, functionName))

/** Passes an answer on unless it is a promise, which would count as true. */
export function settled<T>(answer: T, functionName: string): T {
  if (isThenable(answer)) {
    // Nobody else will handle its rejection, and the error below is the one that matters.
    answer.then(undefined, () => {})
    refuse(NOT_ASYNC, functionName)
  }
  return answer
}
