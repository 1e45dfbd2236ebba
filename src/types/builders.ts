import type { Overlaps } from './fit.js'
import type { AnyFunction, Infer, InputOf, InstanceOf, IsTotal, PatternLike, Primitive, RoleOf } from './infer.js'
import type { Minus } from './minus.js'
import type { Pattern } from './pattern.js'
import type { Self, Tied } from './recursive.js'
import type { Except, Partly, Surely, SureOf } from './sure.js'

type Total<T> = Pattern<T, T, true>

type Tested<T> = Pattern<T, T, false>

type AllOut<P> = P extends readonly [infer Head, ...infer Tail] ? Infer<Head> & AllOut<Tail> : unknown

type AllIn<P> = P extends readonly [infer Head, ...infer Tail] ? InputOf<Head> & AllIn<Tail> : unknown

/** A pattern's `Total`, given the patterns that it is made of and what it then takes for sure. */
type TotalOf<P, Sure> = IsTotal<P> extends true ? true : Partly<Sure>

type AnySure<P> = P extends readonly [infer Head, ...infer Tail] ? SureOf<Head> | AnySure<Tail> : never

/** Of an intersection with `t.not` in it, what is left is worked out from the others. */
type AllSure<P, Found = unknown> = P extends readonly [infer Head, ...infer Tail]
  ? [SureOf<Head>] extends [never]
    ? never
    : AllSure<
        Tail,
        SureOf<Head> extends Except<infer T>
          ? unknown extends Found
            ? Except<T>
            : Apart<Found, T>
          : Found & SureOf<Head>
      >
  : Found

type Apart<T, Excepted> = T extends unknown ? (true extends Overlaps<T, Excepted, false> ? never : T) : never

type Removed<P> = P extends readonly [infer Head, ...infer Tail]
  ? (RoleOf<Head> extends { not: [infer T] } ? T : never) | Removed<Tail>
  : never

type NotRole<T> = [T] extends [never] ? unknown : { not: [T] }

/** All that a type can say of "anything but": it can leave out `null` and `undefined`. */
type AnythingBut<T> = [Extract<T, null | undefined>] extends [never]
  ? unknown
  : NonNullable<unknown> | Exclude<null | undefined, T>

/** A record need not have every key that its pattern allows. */
type RecordOf<Key, Value> = unknown extends Key
  ? Record<string, Value>
  : string extends Key
    ? Record<string, Value>
    : Partial<Record<Key & string, Value>>

/** The type of `t`. */
export interface Builders {
  /**
   * Any value.
   * @example
   * show.register([t.any], (value) => String(value))
   */
  readonly any: Total<unknown>
  /**
   * A string. `String` is a shorthand for it.
   * @example
   * t.string.nonEmpty()
   */
  readonly string: Total<string>
  /**
   * A number, NaN and the infinities included. `Number` is a shorthand for it.
   * @example
   * t.number.test(NaN) // true
   */
  readonly number: Total<number>
  /**
   * A number other than NaN and the infinities.
   * @example
   * t.finite.test(Infinity) // false
   */
  readonly finite: Tested<number>
  /**
   * A whole number.
   * @example
   * t.integer.min(1)
   */
  readonly integer: Tested<number>
  /**
   * A bigint. `BigInt` is a shorthand for it.
   * @example
   * t.bigint.min(0n)
   */
  readonly bigint: Total<bigint>
  /**
   * `true` or `false`. `Boolean` is a shorthand for it.
   * @example
   * t.boolean.default(false)
   */
  readonly boolean: Total<boolean>
  /**
   * A symbol. `Symbol` is a shorthand for it.
   * @example
   * t.symbol.test(Symbol.iterator) // true
   */
  readonly symbol: Total<symbol>
  /**
   * A function.
   * @example
   * force.register([t.function], (thunk) => thunk())
   */
  readonly function: Pattern<(...args: unknown[]) => unknown, AnyFunction, true>
  /**
   * An object other than null, an array or a function.
   * @example
   * t.object.test([]) // false
   */
  readonly object: Total<object>
  /**
   * Anything with a `Symbol.iterator` method, strings included. Matching never iterates.
   * @example
   * toList.register([t.iterable], (items) => [...items])
   */
  readonly iterable: Total<Iterable<unknown>>

  /**
   * Turns a shorthand into a full pattern, which can then be refined or named.
   * @example
   * t.of(Date).named('since')
   */
  of<const P extends PatternLike>(shorthand: P): Pattern<Infer<P>, InputOf<P>, TotalOf<P, SureOf<P>>, RoleOf<P>>

  /**
   * One of some primitive values.
   * @example
   * t.oneOf('asc', 'desc')
   */
  oneOf<const V extends readonly Primitive[]>(...values: V): Pattern<V[number], V[number], IsTotal<V>>

  /**
   * One of the values of a TypeScript enum, or of an object of constants.
   * @example
   * t.enum(Colour)
   */
  enum<const E extends object>(members: E): Total<Extract<E[Exclude<keyof E, number>], Primitive>>

  /**
   * A value that matches at least one of the patterns.
   * @example
   * t.union(t.integer, t.string)
   */
  union<const P extends readonly PatternLike[]>(
    ...patterns: P
  ): Pattern<Infer<P[number]>, InputOf<P[number]>, TotalOf<P, AnySure<P>>>

  /**
   * A value that matches all of the patterns, tested from left to right.
   * @example
   * t.and(Error, { code: 'ENOENT' })
   */
  and<const P extends readonly PatternLike[]>(
    ...patterns: P
  ): Pattern<Minus<AllOut<P>, Removed<P>>, AllIn<P>, TotalOf<P, AllSure<P>>, NotRole<Removed<P>>>

  /**
   * A value that does not match the pattern.
   * @example
   * t.and(t.number, t.not(0))
   */
  not<const P extends PatternLike>(
    pattern: P,
  ): Pattern<
    AnythingBut<SureOf<P>>,
    unknown,
    Partly<unknown extends InputOf<P> ? never : Except<InputOf<P>>>,
    NotRole<SureOf<P>>
  >

  /**
   * An array whose every item matches.
   * @example
   * t.array(t.string)
   */
  array<const P extends PatternLike>(
    item: P,
  ): Pattern<Infer<P>[], readonly InputOf<P>[], TotalOf<P, readonly SureOf<P>[]>>

  /**
   * An object, other than a built-in such as a `Map`, whose every own value matches.
   * @example
   * t.record(t.number)
   */
  record<const P extends PatternLike>(
    value: P,
  ): Pattern<Record<string, Infer<P>>, Readonly<Record<string, InputOf<P>>>, IsTotal<P>>
  /**
   * The same, whose every own key matches too.
   * @example
   * t.record(/^[a-z]{2}$/, t.string)
   */
  record<const K extends PatternLike, const V extends PatternLike>(
    key: K,
    value: V,
  ): Pattern<RecordOf<Infer<K>, Infer<V>>, Readonly<RecordOf<InputOf<K>, InputOf<V>>>, false>

  /**
   * A `Map` whose every key and value match.
   * @example
   * t.map(t.string, t.number)
   */
  map<const K extends PatternLike, const V extends PatternLike>(
    key: K,
    value: V,
  ): Pattern<Map<Infer<K>, Infer<V>>, ReadonlyMap<InputOf<K>, InputOf<V>>, IsTotal<[K, V]>>

  /**
   * A `Set` whose every item matches.
   * @example
   * t.set(t.integer)
   */
  set<const P extends PatternLike>(item: P): Pattern<Set<Infer<P>>, ReadonlySet<InputOf<P>>, IsTotal<P>>

  /**
   * A shape that allows no other keys.
   * @example
   * t.exact({ retries: t.integer.default(3) })
   */
  exact<const P extends { readonly [key: PropertyKey]: PatternLike }>(shape: P): Pattern<Infer<P>, InputOf<P>, false>

  /**
   * Instances of a constructor, for one that could be taken for a predicate.
   * @example
   * function Legacy() {}
   * t.instanceOf(Legacy)
   */
  // biome-ignore lint/complexity/noBannedTypes: an old-style constructor is nothing narrower
  instanceOf<C extends Function>(of: C): Pattern<InstanceOf<C>, InstanceOf<C>, IsTotal<C>>

  /**
   * A class, or one that extends it, as a value. The nearer ancestor wins.
   * @example
   * describe.register([t.subclassOf(Error)], (Kind) => Kind.name)
   */
  subclassOf<C extends abstract new (...args: never) => unknown>(
    of: C,
  ): Pattern<C, abstract new (...args: never) => InstanceOf<C>, false & Surely<C>>

  /**
   * Values for which a predicate returns something truthy. Messages show the label.
   * @example
   * t.when(Number.isSafeInteger, 'safe integer')
   */
  when<Narrower extends Value, Value = unknown>(
    guard: (value: Value) => value is Narrower,
    label?: string,
    // With `Value` in the result, a contract's type reaches the parameter of an inline function.
  ): [Value] extends [never] ? Tested<Value> : Pattern<Narrower, Narrower, Partly<Narrower>>
  when<Value = unknown>(predicate: (value: Value) => unknown, label?: string): Tested<Value>

  /**
   * A pattern that is built on first use, so that it can contain itself.
   * @example
   * const tree = t.lazy((self) => ({ value: t.number, children: t.array(self) }))
   */
  lazy<const P extends PatternLike>(define: (self: Tested<Self>) => P): Pattern<Tied<Infer<P>>, Tied<InputOf<P>>, false>

  /**
   * Zero or more further arguments, or tuple items. It must come last.
   * @example
   * sum.register([t.rest(t.number)], (...terms) => terms.reduce((a, b) => a + b, 0))
   */
  rest<const P extends PatternLike>(
    item: P,
  ): Pattern<Infer<P>, InputOf<P>, TotalOf<P, SureOf<P>>, RoleOf<P> & { rest: true }>
}
