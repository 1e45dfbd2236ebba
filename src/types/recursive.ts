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
        : RecursiveTuple<T, Whole>
      : T extends ReadonlyMap<infer Key, infer Item>
        ? Map<Recursive<Key, Whole>, Recursive<Item, Whole>>
        : T extends ReadonlySet<infer Item>
          ? Set<Recursive<Item, Whole>>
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
