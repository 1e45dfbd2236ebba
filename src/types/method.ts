import type { IsTotal, TupleOf } from './infer.js'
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
  'when' extends Given ? 'maybe' : IsTotal<S> extends true ? 'sure' : 'maybe',
  Priority,
  NamedOf<S>
>

// The conditional drops the alias, so that hovers show the method rather than how it was computed.
type Plain<Args, Result, Applies extends Certainty, Priority extends number, Named> = [Args] extends [
  infer List extends readonly unknown[],
]
  ? Method<List, Result, Applies, Priority, Named>
  : never

/** The methods that `added` leaves in place. Only where types alone decide can two be known to be the same. */
export type Surviving<M, Added extends Method> = Added['applies'] extends 'sure'
  ? number extends Added['priority']
    ? M
    : M extends Method<Added['args'], unknown, 'sure', Added['priority']>
      ? Added['args'] extends M['args']
        ? never
        : M
      : M
  : M
