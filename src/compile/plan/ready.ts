// Carries a decision out, plainly. Both back ends must do what this does.
import { type Callable, cached, isSameList } from '../../base/values.js'
import type { Memo } from '../../pattern/memo.js'
import { reaches } from '../../pattern/reach.js'
import { PREPARED } from '../../pattern/traits.js'
import { argumentsAt, finalArguments, pick } from '../../resolve/call.js'
import type { Decision, Ending, Run, WrapContext } from './goal.js'
import type { Outcome } from './steps.js'

/** A function with its arguments. It is returned, not called, so that no frames pile up under an implementation. */
export interface Ready {
  readonly run: Callable
  readonly args: unknown[]
}

export function ready({ runs, ending }: Decision, receiver: unknown, values: unknown[], memo: Memo): Ready {
  const argumentsOf = ({ match, slots, context }: Run): unknown[] => {
    const given = argumentsAt(slots, values, memo)
    const args = finalArguments(match, given, memo)
    return context ? [contextFor(context, receiver, given, values), ...args] : args
  }
  const [only] = runs
  if (only && !ending) return { run: only.match.method.body, args: argumentsOf(only) }
  const linked = runs.map((run) => () => run.match.method.body.apply(receiver, argumentsOf(run)))
  // A decision with no single run has an ending.
  return { run: (ending as Ending).link(linked, memo), args: ending?.slots ? pick(ending.slots, values) : values }
}

/** The same context serves every call that has no `this`. */
export const unboundContext: (context: WrapContext) => object = cached(({ next, self }) =>
  Object.freeze({ next: next.bind(undefined), self, recur: self.bind(undefined) }),
)

/** `given` is the wrap's arguments before they were prepared. */
export function contextFor(
  context: WrapContext,
  receiver: unknown,
  given: readonly unknown[],
  values: unknown[],
): object {
  const { next, self, same } = context
  if (!same) return receiver === undefined ? unboundContext(context) : boundContext(next, self, receiver)
  return {
    next: (...args: unknown[]) => (isSameList(args, given) ? same(receiver, values) : next.apply(receiver, args)),
    self,
    recur: (...args: unknown[]) => self.apply(receiver, args),
  }
}

export const boundContext = (next: Callable, self: Callable, receiver: unknown): object => ({
  next: (...args: unknown[]) => next.apply(receiver, args),
  self,
  recur: (...args: unknown[]) => self.apply(receiver, args),
})

/** The function to pass a call's values to, if they go as they are. */
export function targetOf({ runs: [only], ending, sharing }: Outcome): Callable | undefined {
  if (!only) return sharing || ending?.slots ? undefined : ending?.link([])
  const { method, converters } = only.match
  const isChanged = ending || only.slots || only.context || converters.length || reaches(method.tuple, PREPARED)
  return isChanged ? undefined : method.body
}
