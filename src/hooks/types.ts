import type { Calls, Loosely } from '../types/calls.js'
import type { Context, ContractOptions } from '../types/contract.js'
import type { Expected } from '../types/expected.js'
import type { SignatureFor } from '../types/hints.js'
import type { AnyFunction, RoleOf, SignatureLike } from '../types/infer.js'
import type { Pattern } from '../types/pattern.js'
import type { Received, Vetted } from '../types/received.js'
import type { Reflection } from '../types/reflection.js'

type Combine = 'all' | 'none' | 'first' | 'pipe'

/**
 * How a hook runs its handlers.
 * @example
 * const options: HookOptions = { combine: 'none', async: 'parallel', errors: 'collect' }
 */
export interface HookOptions {
  /** An array of the results (the default), no result, the first that is not `undefined`, or each fed to the next. */
  readonly combine?: Combine | undefined
  /** Makes the call return a promise. `parallel` goes with `all` or `none` only. */
  readonly async?: 'series' | 'parallel' | undefined
  /** Runs every handler, and then throws an `AggregateError` of the failures. */
  readonly errors?: 'collect' | undefined
}

interface Ordering {
  /** Runs before the handlers of these plugins, loaded yet or not, that have the same priority. */
  readonly before?: string | readonly string[] | undefined
  /** Runs after them. */
  readonly after?: string | readonly string[] | undefined
}

type Settled<T, IsAsync> = IsAsync extends true ? Awaited<T> : T

// biome-ignore lint/suspicious/noConfusingVoidType: a handler with no `return` has that type
type Nothing = undefined | void

type Combined<R, First, C extends Combine> = {
  all: R[]
  // biome-ignore lint/suspicious/noConfusingVoidType: an event has no result
  none: void
  first: Exclude<R, Nothing> | undefined
  pipe: First | Exclude<R, Nothing>
}[C]

type HookResult<F extends AnyFunction, C extends Combine, IsAsync> = IsAsync extends true
  ? Promise<Combined<Awaited<ReturnType<F>>, Parameters<F>[0], C>>
  : Combined<ReturnType<F>, Parameters<F>[0], C>

type HookCall<F extends AnyFunction, C extends Combine, IsAsync> = (
  this: ThisParameterType<F>,
  ...args: Calls<F>
) => HookResult<F, C, IsAsync>

type Answer<R, C> = C extends 'none' ? unknown : C extends 'all' ? R : R | Nothing

type Eventually<T, IsAsync> = IsAsync extends true ? T | PromiseLike<T> : T

/** A signature leaves further arguments free. */
type Open<S extends readonly unknown[]> = S extends readonly [...unknown[], infer Last]
  ? RoleOf<Last> extends { rest: true }
    ? S
    : [...S, AnyMore]
  : S extends readonly []
    ? [AnyMore]
    : S

type AnyMore = Pattern<unknown, unknown, true, { rest: true }>

/** The ways to add to a hook, each checked against its contract. */
interface HookRegistrar<F extends AnyFunction, C extends Combine, IsAsync> {
  /**
   * Adds a handler in place. Any number may share a signature.
   * @example
   * load.register([/\.json$/], (id) => readFile(id, 'utf8'), { before: 'text' })
   */
  register<const S extends SignatureFor<F>>(
    signature: S & NoInfer<Vetted<F, Open<S>>>,
    handler: NoInfer<
      (
        this: ThisParameterType<F>,
        ...args: Received<F, Open<S>>
      ) => Eventually<Answer<Settled<Expected<F, Open<S>>, IsAsync>, C>, IsAsync>
    >,
    options?: NoInfer<ContractOptions<F, Open<S>> & Ordering>,
  ): this

  /**
   * Adds a function that goes round the whole combined call.
   * @example
   * load.wrap([], ({ next }, id) => cache.get(id) ?? next(id))
   */
  wrap<const S extends SignatureFor<F>>(
    signature: S & NoInfer<Vetted<F, Open<S>>>,
    around: NoInfer<
      (
        this: ThisParameterType<F>,
        ...args: [
          context: Context<(this: ThisParameterType<F>, ...args: Loosely<F>) => HookResult<F, C, IsAsync>>,
          ...Received<F, Open<S>>,
        ]
      ) => C extends 'none' ? unknown : Eventually<Settled<HookResult<F, C, IsAsync>, IsAsync>, IsAsync>
    >,
    options?: NoInfer<ContractOptions<F, Open<S>> & Ordering>,
  ): this
}

/**
 * The members of a hook. `Hook` adds the call itself.
 * @example
 * const listen = (saved: HookMembers<(file: string) => void, 'none', false>) => saved.register([], console.log)
 */
export interface HookMembers<F extends AnyFunction, C extends Combine, IsAsync extends boolean>
  extends HookRegistrar<F, C, IsAsync>,
    Reflection {
  /** Exists only for the compiler. */
  readonly '~generic': {
    readonly registrar: HookRegistrar<F, C, IsAsync>
    readonly arguments: Calls<F>
    readonly result: HookResult<F, C, IsAsync>
  }

  /**
   * Removes this hook's own handlers with that signature, and says whether there were any.
   * @example
   * load.unregister([/\.json$/])
   */
  unregister(signature: SignatureLike): boolean

  /**
   * Makes a child that runs this hook's handlers, later ones too, and its own.
   * @example
   * const loadForTests = load.extend('loadForTests')
   */
  extend(name?: string): this
}

/**
 * A hook whose handlers have the type `F`. The call's result follows from how it combines them.
 * @example
 * export const load: Hook<(id: string) => string, 'first', true> = hook('load', { combine: 'first', async: 'series' })
 */
export type Hook<
  F extends AnyFunction = Unknown,
  C extends Combine = 'all',
  IsAsync extends boolean = false,
> = HookCall<F, C, IsAsync> & HookMembers<F, C, IsAsync>

type Unknown = (...args: unknown[]) => unknown

type Sync<C> = Pick<HookOptions, 'errors'> & { readonly combine: C; readonly async?: undefined }

type Async<C, How> = Pick<HookOptions, 'errors'> & { readonly combine: C; readonly async: How }

type OrDefault<Options extends { combine: unknown }> = Omit<Options, 'combine'> & {
  readonly combine?: 'all' | undefined
}

/** The type of `hook`. With a contract given, the compiler infers nothing more, so each combination is spelt out. */
export interface MakeHook {
  <F extends AnyFunction = Unknown>(name?: string, options?: OrDefault<Sync<'all'>>): Hook<F>
  <F extends AnyFunction = Unknown>(name: string, options: Sync<'none'>): Hook<F, 'none'>
  <F extends AnyFunction = Unknown>(name: string, options: Sync<'first'>): Hook<F, 'first'>
  <F extends AnyFunction = Unknown>(name: string, options: Sync<'pipe'>): Hook<F, 'pipe'>
  <F extends AnyFunction = Unknown>(
    name: string,
    options: OrDefault<Async<'all', 'series' | 'parallel'>>,
  ): Hook<F, 'all', true>
  <F extends AnyFunction = Unknown>(name: string, options: Async<'none', 'series' | 'parallel'>): Hook<F, 'none', true>
  <F extends AnyFunction = Unknown>(name: string, options: Async<'first', 'series'>): Hook<F, 'first', true>
  <F extends AnyFunction = Unknown>(name: string, options: Async<'pipe', 'series'>): Hook<F, 'pipe', true>
}
