import type { AnyFunction, Primitive } from './infer.js'

/**
 * Stands for the pattern being defined, inside `t.lazy`.
 * @example
 * t.lazy((self) => ({ children: t.array(self) })) // self is a Pattern<Self>
 */
export interface Self {
  readonly '~self': true
}

/**
 * `T` with each `Self` in it replaced by the whole.
 * @example
 * type List = Recursive<{ next: Self | null }>
 */
export type Recursive<T, Whole = T> = T extends Self
  ? Recursive<Exclude<Whole, Self>, Whole>
  : T extends Primitive | AnyFunction
    ? T
    : T extends readonly (infer Item)[]
      ? Item[] extends T
        ? T extends unknown[]
          ? Recursive<Item, Whole>[]
          : readonly Recursive<Item, Whole>[]
        : T extends unknown[]
          ? RecursiveTuple<T, Whole>
          : ReadonlyTuple<T, Whole>
      : T extends ReadonlyMap<infer Key, infer Item>
        ? T extends Map<Key, Item>
          ? Map<Recursive<Key, Whole>, Recursive<Item, Whole>>
          : ReadonlyMap<Recursive<Key, Whole>, Recursive<Item, Whole>>
        : T extends ReadonlySet<infer Item>
          ? T extends Set<Item>
            ? Set<Recursive<Item, Whole>>
            : ReadonlySet<Recursive<Item, Whole>>
          : T extends Record<string, unknown>
            ? { [K in keyof T]: Recursive<T[K], Whole> }
            : T

// The compiler puts off the items of a tuple that is written out, but would never finish a mapped one.
type RecursiveTuple<T, Whole> = T extends readonly [infer A]
  ? [Recursive<A, Whole>]
  : T extends readonly [infer A, infer B]
    ? [Recursive<A, Whole>, Recursive<B, Whole>]
    : T extends readonly [infer A, infer B, infer C]
      ? [Recursive<A, Whole>, Recursive<B, Whole>, Recursive<C, Whole>]
      : T extends readonly (infer Item)[]
        ? Recursive<Item, Whole>[]
        : never

type ReadonlyTuple<T, Whole> = T extends readonly [infer A]
  ? readonly [Recursive<A, Whole>]
  : T extends readonly [infer A, infer B]
    ? readonly [Recursive<A, Whole>, Recursive<B, Whole>]
    : T extends readonly [infer A, infer B, infer C]
      ? readonly [Recursive<A, Whole>, Recursive<B, Whole>, Recursive<C, Whole>]
      : T extends readonly (infer Item)[]
        ? readonly Recursive<Item, Whole>[]
        : never

/** What a caller may pass for a `T`: patterns never change a value, so its containers may be read-only. */
export type Loose<T> = T extends Primitive | AnyFunction
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Loose<Item>[]
    : T extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Loose<Key>, Loose<Item>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Loose<Item>>
        : unknown extends T
          ? T
          : [Extract<T[keyof T], AnyFunction>] extends [never]
            ? [Extract<T[keyof T], object>] extends [never]
              ? T
              : { [K in keyof T]: Loose<T[K]> }
            : T
