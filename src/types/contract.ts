// Generics whose type is declared, so that any module can add to them.

import type { AnyResultOf, Calls, IsPlain, Loosely } from './calls.js'
import type { Expected } from './expected.js'
import type { PatternFor, SignatureFor } from './hints.js'
import type { AnyFunction, List, NotAny, PatternLike, SignatureLike, TupleOf } from './infer.js'
import type { CallsLeft } from './minus.js'
import type { MethodOptions, OptionName } from './options.js'
import type { Pattern } from './pattern.js'
import type { Received, Vetted } from './received.js'
import type { Reflection } from './reflection.js'
import type { SureCalls } from './sure.js'

/**
 * What a wrap gets before its arguments.
 * @example
 * const trace = ({ next }: Context<(shape: Shape) => number>, shape: Shape) => next(shape)
 */
export interface Context<F extends AnyFunction> {
  /** Dispatches as if this method, and those that outrank it, were absent. */
  readonly next: Onward<F>
  /** The function that was called, which may be a child of the one that the method is on. */
  readonly self: F
  /** Calls `self` with the call's own `this`. */
  readonly recur: Onward<F>
}

/** A wrap's arguments may have lost their ties to each other, so a loose signature follows the contract's own. */
type Onward<F extends AnyFunction> = (IsPlain<F> extends true
  ? unknown
  : unknown extends ThisParameterType<F>
    ? F
    : unknown) &
  ((...args: Loosely<F>) => AnyResultOf<F>)

type Implementation<F extends AnyFunction, S> = (this: ThisParameterType<F>, ...args: Received<F, S>) => Expected<F, S>

type Around<F extends AnyFunction, S> = (
  this: ThisParameterType<F>,
  ...args: [context: Context<F>, ...Received<F, S>]
) => Expected<F, S>

type Otherwise<F extends AnyFunction> = (this: ThisParameterType<F>, ...args: Loosely<F>) => AnyResultOf<F>

export type ContractOptions<F extends AnyFunction, S extends List> = MethodOptions<
  S,
  ThisParameterType<F>,
  // A guard sees arguments before any transform, so it can share the narrowed types only where there is none.
  TupleOf<S, 'out'> extends Readonly<TupleOf<S, 'in'>> ? Received<F, S> : TupleOf<S, 'in'>
>

interface WithFallback<F extends AnyFunction> {
  /**
   * Sets what runs when no method applies.
   * @example
   * area.fallback(() => 0)
   */
  fallback(implementation: Otherwise<F>): this
}

interface WithWrap<F extends AnyFunction> {
  /**
   * Adds a method that also gets `next`, `self` and `recur`.
   * @example
   * area.wrap([t.any], ({ next }, shape) => Math.round(next(shape)), { priority: 1 })
   */
  wrap<const S extends SignatureFor<F>>(
    signature: S & NoInfer<Vetted<F, S>>,
    implementation: NoInfer<Around<F, S>>,
    options?: NoInfer<ContractOptions<F, S>>,
  ): this
}

/** The ways for a plugin to add to a generic, each checked against its contract. */
export interface Registrar<F extends AnyFunction> extends WithFallback<F>, WithWrap<F> {
  /**
   * Adds a method in place.
   * @example
   * area.register([{ kind: 'circle' }], (circle) => Math.PI * circle.r ** 2)
   */
  register<const S extends SignatureFor<F>>(
    signature: S & NoInfer<Vetted<F, S>>,
    implementation: NoInfer<Implementation<F, S>>,
    options?: NoInfer<ContractOptions<F, S>>,
  ): this
}

/** A pattern for the first argument, as a signature. */
type First<P> = [P, Pattern<unknown, unknown, true, { rest: true }>]

/** The same, with a pattern for the first argument in place of a signature. */
export interface SingleRegistrar<F extends AnyFunction> extends WithFallback<F> {
  /**
   * Adds a method for calls whose first argument matches. The others pass through.
   * @example
   * format.register(Date, (date) => date.toISOString())
   */
  register<const P extends PatternFor<NotAny<Loosely<F>[0]>>>(
    pattern: P & NoInfer<Vetted<F, First<P>>>,
    implementation: NoInfer<Implementation<F, First<P>>>,
    options?: NoInfer<ContractOptions<F, First<P>>>,
  ): this

  /**
   * Adds a method that also gets `next`, `self` and `recur`.
   * @example
   * format.wrap(Date, ({ next }, date) => `<${next(date)}>`)
   */
  wrap<const P extends PatternFor<NotAny<Loosely<F>[0]>>>(
    pattern: P & NoInfer<Vetted<F, First<P>>>,
    implementation: NoInfer<Around<F, First<P>>>,
    options?: NoInfer<ContractOptions<F, First<P>>>,
  ): this
}

interface Declared<F extends AnyFunction, Adds, Key> extends Reflection {
  /** Exists only for the compiler. */
  readonly '~generic': { readonly registrar: Adds; readonly arguments: Parameters<F>; readonly result: AnyResultOf<F> }

  /**
   * Removes this function's own methods with that signature, and says whether there were any.
   * @example
   * area.unregister([{ kind: 'circle' }])
   */
  unregister(signature: Key): boolean

  /**
   * Makes a child that sees this function's methods, later ones too, and can shadow them.
   * @example
   * const roughArea = area.extend('roughArea')
   */
  extend(name?: string): this

  /**
   * Calls by parameter names.
   * @example
   * area.byName({ shape: circle })
   */
  byName(values: Readonly<Record<string, unknown>> | object): AnyResultOf<F>

  /**
   * Runs every applicable `register`ed method, best first, and returns their results.
   * @example
   * const problems = lint.all(node)
   */
  all(...args: Loosely<F>): AnyResultOf<F>[]
}

/** A chain that has not started: nothing is known of the methods on an annotated generic. */
type Unknown = readonly ['~no chain']

/** A chain that starts from an annotated generic stays of that type, which may be a type parameter. */
type Grown<Self, F extends AnyFunction, Handled, Start, More> = [Handled] extends [Unknown]
  ? [Unknown] extends [Handled]
    ? F & Contract<F, More, Self> & Self
    : Chain<F, More, Start>
  : Chain<F, Handled | More, Start>

type Chain<F extends AnyFunction, Handled, Start> = F & Contract<F, Handled, Start> & Start

interface NotExhaustive<Message, Left> {
  readonly error: Message
  readonly left: Left
}

type Complete<Left> = [Left] extends [never] ? unknown : NotExhaustive<'no method handles these calls', Left>

/**
 * The members of a generic with a declared contract. `Generic` adds the call itself. The other type parameters are
 * inferred along a chain: the calls that its methods surely handle, and the type that it started from.
 * @example
 * const addCircles = (area: Contract<(shape: Shape) => number>) => area.register([Circle], () => 1)
 */
export interface Contract<F extends AnyFunction, Handled = Unknown, Start = unknown>
  extends WithWrap<F>,
    Declared<F, Registrar<F>, SignatureLike> {
  /**
   * Adds a method in place.
   * @example
   * area.register([{ kind: 'circle' }], (circle) => Math.PI * circle.r ** 2)
   */
  register<const S extends SignatureFor<F>, Given extends OptionName = never>(
    signature: S & NoInfer<Vetted<F, S>>,
    implementation: NoInfer<Implementation<F, S>>,
    options?: NoInfer<ContractOptions<F, S>> & { readonly [K in Given]?: unknown },
  ): Grown<this, F, Handled, Start, 'when' extends Given ? never : SureCalls<S>>

  /**
   * Sets what runs when no method applies.
   * @example
   * area.fallback(() => 0)
   */
  fallback(implementation: Otherwise<F>): Grown<this, F, Handled, Start, unknown[]>

  /**
   * Compiles only if the methods of this chain, or a fallback, surely handle every call that the contract allows.
   * Guards, refinements and predicates handle none for sure; type guards do.
   * @example
   * const area = dispatch<(shape: Shape) => number>().register([Circle], ofCircle).register([Square], ofSquare).exhaustive()
   */
  exhaustive<Self extends Handled = Handled>(
    this: NoInfer<Complete<CallsLeft<Calls<F>, Extract<Self, List>>>>,
  ): Generic<F>
}

/**
 * A generic function with the contract `F`: calls use it, and each registration is checked against it. With no
 * `F`, any generic.
 * @example
 * export const area: Generic<(shape: Shape) => number> = dispatch<(shape: Shape) => number>('area')
 */
export type Generic<F extends AnyFunction = never, Handled = Unknown> = [F] extends [never]
  ? Untyped
  : F & Contract<F, Handled>

/** A generic about whose methods nothing is known, so that its calls are checked only at run time. */
interface Untyped extends Reflection {
  // biome-ignore lint/suspicious/noExplicitAny: only `any[]` both accepts every call and fits every function
  (...args: any[]): unknown
  readonly '~generic': { readonly registrar: unknown; readonly result: unknown }
}

/** What every generic has in common. */
export interface AnyGeneric<Result = unknown> extends Reflection {
  (...args: never): unknown
  readonly '~generic': { readonly registrar: unknown; readonly result: Result }
}

/**
 * What `singledispatch` returns.
 * @example
 * export const format: SingleGeneric<(value: unknown) => string> = singledispatch((value: unknown) => `${value}`)
 */
export type SingleGeneric<F extends AnyFunction> = F & SingleRegistrar<F> & Declared<F, SingleRegistrar<F>, PatternLike>
