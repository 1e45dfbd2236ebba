import type { Generic } from './contract.js'
import type { AnyFunction, SignatureLike, TupleOf } from './infer.js'
import type { MethodOf } from './method.js'
import type { Conversion, DispatchOptions, InferredOptions, MethodOptions, OptionName } from './options.js'
import type { Overloaded } from './overloaded.js'

type ExtrasOf<Options extends DispatchOptions> =
  | ('ties' extends keyof Options ? 'ties' : never)
  | (Options extends { readonly conversions: readonly (infer Entry extends Conversion)[] } ? Entry : never)

type NoOthers<Options> = { readonly [K in Exclude<keyof Options, keyof DispatchOptions>]: 'is not an option' }

/** The type of `dispatch`. */
export interface Dispatch {
  (name?: string): Overloaded
  <const Options extends DispatchOptions>(
    name: string | undefined,
    options: Options & NoOthers<Options>,
  ): Overloaded<never, ExtrasOf<Options>>
  <const Options extends DispatchOptions>(options: Options & NoOthers<Options>): Overloaded<never, ExtrasOf<Options>>
  <F extends AnyFunction>(name?: string, options?: DispatchOptions): Generic<F>
}

/** The type of `checked`. */
export interface Checked {
  <
    const S extends SignatureLike,
    R,
    This = unknown,
    Given extends OptionName = never,
    const Priority extends number = 0,
  >(
    signature: S,
    implementation: (this: This, ...args: TupleOf<S, 'out'>) => R,
    options?: InferredOptions<S, This, Given, Priority, boolean>,
  ): Overloaded<MethodOf<S, R, Given, Priority>, never, This>
  <const S extends SignatureLike, This = unknown>(
    signature: S,
    options?: MethodOptions<S, This>,
  ): <F extends (this: never, ...args: TupleOf<S, 'out'>) => unknown>(
    method: F,
    context: { readonly kind: 'method' },
  ) => F
}
