// Generics whose type is declared, so that any module can add to them.
import type { Overlaps } from './fit.js'
import type {
  AnyFunction,
  Infer,
  InputOf,
  IsTotal,
  NotAny,
  PatternLike,
  RoleOf,
  SignatureLike,
  TupleOf,
} from './infer.js'
import type { MethodOptions } from './options.js'
import type { Reflection } from './reflection.js'

/** The part of a declared parameter's type that a pattern selects. */
type Selected<Declared, Value, ByClass> = unknown extends Declared
  ? Value
  : Declared extends Value
    ? Declared
    : Value extends Declared
      ? Value
      : true extends Overlaps<Declared, Value, ByClass>
        ? Declared & Value
        : never

/** What the implementation gets: the declared type, narrowed, unless the pattern makes something else of it. */
type Received<Declared, P> =
  RoleOf<P> extends { transformed: true } | { filled: true }
    ? Infer<P>
    : P extends { readonly '~standard': { readonly vendor: infer Vendor } }
      ? [Vendor, Infer<P>] extends ['polydispatch', InputOf<P>]
        ? Selected<Declared, Infer<P>, IsTotal<P>>
        : Infer<P>
      : [Infer<P>] extends [InputOf<P>]
        ? Selected<Declared, Infer<P>, IsTotal<P>>
        : Infer<P>

type Tail<Declared extends readonly unknown[]> = Declared extends readonly [unknown?, ...infer Others] ? Others : []

type ReceivedAll<Declared extends readonly unknown[], S> = S extends readonly [infer Head, ...infer Others]
  ? RoleOf<Head> extends { rest: true }
    ? unknown extends Infer<Head>
      ? Declared
      : Received<NotAny<Declared[number]>, Head>[]
    : [Received<NotAny<Declared[0]>, Head>, ...ReceivedAll<Tail<Declared>, Others>]
  : TupleOf<S, 'out'>

/** Whether a call that the contract allows could match the signature. */
type IsReachable<Declared extends readonly unknown[], S> = S extends readonly [infer Head, ...infer Others]
  ? RoleOf<Head> extends { rest: true }
    ? true
    : Declared extends readonly []
      ? RoleOf<Head> extends { optional: true }
        ? true
        : false
      : [Selected<NotAny<Declared[0]>, InputOf<Head>, IsTotal<Head>>] extends [never]
        ? false
        : IsReachable<Tail<Declared>, Others>
  : S extends readonly []
    ? [] extends Declared
      ? true
      : false
    : true

interface OutsideContract<Declared> {
  readonly 'no call that the contract allows matches this signature': Declared
}

type Within<Declared extends readonly unknown[], S> =
  true extends IsReachable<Declared, S> ? unknown : OutsideContract<Declared>

/**
 * What a wrap gets before its arguments.
 * @example
 * const trace = ({ next }: Context<(shape: Shape) => number>, shape: Shape) => next(shape)
 */
export interface Context<F extends AnyFunction> {
  /** Dispatches as if this method, and those that outrank it, were absent. */
  readonly next: (...args: Parameters<F>) => ReturnType<F>
  /** The function that was called, which may be a child of the one that the method is on. */
  readonly self: F
}

type Implementation<F extends AnyFunction, Args extends readonly unknown[]> = (
  this: ThisParameterType<F>,
  ...args: Args
) => ReturnType<F>

type Options<F extends AnyFunction, S extends readonly unknown[], Args extends readonly unknown[]> = MethodOptions<
  S,
  ThisParameterType<F>,
  // A guard sees arguments before any transform, so it can share the narrowed types only where there is none.
  TupleOf<S, 'out'> extends Readonly<TupleOf<S, 'in'>> ? Args : TupleOf<S, 'in'>
>

interface WithFallback<F extends AnyFunction> {
  /**
   * Sets what runs when no method applies.
   * @example
   * area.fallback(() => 0)
   */
  fallback(implementation: Implementation<F, Parameters<F>>): this
}

/** The ways to add to a generic, each checked against its contract. */
export interface Registrar<F extends AnyFunction> extends WithFallback<F> {
  /**
   * Adds a method in place.
   * @example
   * area.register([{ kind: 'circle' }], (circle) => Math.PI * circle.r ** 2)
   */
  register<const S extends SignatureLike>(
    signature: S & Within<Parameters<F>, S>,
    implementation: Implementation<F, ReceivedAll<Parameters<F>, S>>,
    options?: Options<F, S, ReceivedAll<Parameters<F>, S>>,
  ): this

  /**
   * Adds a method that also gets `next` and `self`.
   * @example
   * area.wrap([t.any], ({ next }, shape) => Math.round(next(shape)), { priority: 1 })
   */
  wrap<const S extends SignatureLike>(
    signature: S & Within<Parameters<F>, S>,
    implementation: Implementation<F, [context: Context<F>, ...ReceivedAll<Parameters<F>, S>]>,
    options?: Options<F, S, ReceivedAll<Parameters<F>, S>>,
  ): this
}

type FirstReceived<F extends AnyFunction, P> = [value: Received<NotAny<Parameters<F>[0]>, P>, ...Tail<Parameters<F>>]

/** The same, with a pattern for the first argument in place of a signature. */
export interface SingleRegistrar<F extends AnyFunction> extends WithFallback<F> {
  /**
   * Adds a method for calls whose first argument matches. The others pass through.
   * @example
   * format.register(Date, (date) => date.toISOString())
   */
  register<const P extends PatternLike>(
    pattern: P & Within<[Parameters<F>[0]], [P]>,
    implementation: Implementation<F, FirstReceived<F, P>>,
    options?: Options<F, [P], FirstReceived<F, P>>,
  ): this

  /**
   * Adds a method that also gets `next` and `self`.
   * @example
   * format.wrap(Date, ({ next }, date) => `<${next(date)}>`)
   */
  wrap<const P extends PatternLike>(
    pattern: P & Within<[Parameters<F>[0]], [P]>,
    implementation: Implementation<F, [context: Context<F>, ...FirstReceived<F, P>]>,
    options?: Options<F, [P], FirstReceived<F, P>>,
  ): this
}

interface Declared<F extends AnyFunction, Adds, Key> extends Reflection {
  /** Exists only for the compiler. */
  readonly '~generic': { readonly registrar: Adds; readonly arguments: Parameters<F>; readonly result: ReturnType<F> }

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
  byName(values: Readonly<Record<string, unknown>>): ReturnType<F>

  /**
   * Runs every applicable `register`ed method, best first, and returns their results.
   * @example
   * const problems = lint.all(node)
   */
  all(...args: Parameters<F>): ReturnType<F>[]
}

/**
 * The members of a generic with a declared contract. `Generic` adds the call itself.
 * @example
 * const addCircles = (area: Contract<(shape: Shape) => number>) => area.register([Circle], () => 1)
 */
export interface Contract<F extends AnyFunction> extends Registrar<F>, Declared<F, Registrar<F>, SignatureLike> {}

/**
 * A generic function with the contract `F`: calls use it, and each registration is checked against it. With no
 * `F`, any generic.
 * @example
 * export const area: Generic<(shape: Shape) => number> = dispatch<(shape: Shape) => number>('area')
 */
export type Generic<F extends AnyFunction = never> = [F] extends [never] ? Untyped : F & Contract<F>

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
