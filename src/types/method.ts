import type { IsIdentical, ListTotality, TupleOf } from './infer.js'
import type { NamedOf } from './options.js'

/** `sure`: it applies whenever the types fit. `converted`: only a conversion leads to it, in the call at hand. */
export type Certainty = 'sure' | 'maybe' | 'converted'

/**
 * What the compiler knows about one method. It is inferred, and rarely written.
 * @example
 * type Length = Overloaded<Method<[string], number>>
 */
export interface Method<
  out Args extends readonly unknown[] = readonly unknown[],
  out Result = unknown,
  out Applies extends Certainty = Certainty,
  out Priority extends number = number,
  out Named = unknown,
> {
  readonly args: Args
  readonly result: Result
  readonly applies: Applies
  readonly priority: Priority
  readonly named: Named
}

/**
 * What the compiler knows about a fallback.
 * @example
 * type Length = Overloaded<Method<[string], number>, Fallback<undefined>>
 */
export interface Fallback<out Result = unknown> {
  readonly fallback: Result
}

/** The method that `register` adds. `Given` names the options that were passed. */
export type MethodOf<S extends readonly unknown[], Result, Given, Priority extends number> = Plain<
  TupleOf<S, 'in'>,
  Result,
  'when' extends Given ? false : ListTotality<S>,
  Priority,
  NamedOf<S>
>

// This leaves no trace of the signature's own type, which hovers would show and every call would walk again.
type Plain<Args extends readonly unknown[], Result, IsSure, Priority extends number, Named> = false extends IsSure
  ? Method<Args, Result, 'maybe', Priority, Named>
  : Method<Args, Result, 'sure', Priority, Named>

/** The methods that `added` leaves in place. Only where types alone decide can two be known to be the same. */
export type Surviving<M, Added extends Method> = Added['applies'] extends 'sure'
  ? number extends Added['priority']
    ? M
    : M extends Method<Added['args'], unknown, 'sure', Added['priority']>
      ? IsIdentical<Added['args'], M['args']> extends true
        ? never
        : M
      : M
  : M
