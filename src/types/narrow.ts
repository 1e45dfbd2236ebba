// The part of a declared type that a pattern selects, as a `switch` would narrow it.

import type { Covers, Overlaps } from './fit.js'
import type {
  AnyFunction,
  Flat,
  Infer,
  InputOf,
  IsIdentical,
  IsTotal,
  IsUnion,
  IsWide,
  List,
  NotAny,
  Primitive,
  RoleOf,
} from './infer.js'
import type { Minus } from './minus.js'
import type { IsTag, MayFit } from './tagged.js'

type IsOpen<D> = [keyof D] extends [never] ? true : string extends keyof D ? true : false

type IsOptional<T, Key extends keyof T> = Record<never, never> extends Pick<T, Key> ? true : false

/** A shape's type, rather than that of a class, a record, or an intersection with either. */
type IsShape<V> = V extends Record<string, unknown> ? (string extends keyof V ? false : IsIdentical<V, Flat<V>>) : false

/** `D` is declared, and `V` is the pattern's type. With `ByClass`, unrelated classes share no instance. */
export type Narrow<D, V, ByClass, Depth extends 0[] = []> = unknown extends D
  ? V
  : unknown extends V
    ? D
    : [D, V] extends [V, D]
      ? [D] extends [number]
        ? EachNarrowed<D, V, ByClass, Depth>
        : IsUnion<D> extends false
          ? EachNarrowed<D, V, ByClass, Depth>
          : D
      : EachNarrowed<D, V, ByClass, Depth>

type EachNarrowed<D, V, ByClass, Depth extends 0[]> = V extends Primitive
  ? [V, IsWide<V>] extends [D, false]
    ? V
    : NarrowPrimitive<D, V>
  : V extends List
    ? NarrowList<D, V, ByClass, [...Depth, 0]>
    : [string, keyof V] extends [V, never]
      ? NonNullable<D>
      : IsShape<V> extends true
        ? NarrowObjects<Exclude<D, Primitive | List | AnyFunction>, V, ByClass, [...Depth, 0]>
        : NarrowOther<D, V, ByClass>

type NarrowPrimitive<D, V> = D extends unknown
  ? V extends D
    ? D extends V
      ? IsWide<D> extends true
        ? V
        : D
      : V extends number
        ? IsWide<V> extends true
          ? D & V
          : V
        : V
    : D extends V
      ? D
      : D extends Primitive
        ? D & V
        : never
  : never

type NarrowOther<D, V, ByClass> = D extends V
  ? Covers<D, V> extends true
    ? D
    : never
  : V extends D
    ? V
    : true extends Overlaps<D, V, ByClass>
      ? [D, ByClass] extends [List, true]
        ? never
        : D & V
      : never

type NarrowObjects<D, V, ByClass, Depth extends 0[]> = NarrowShape<MayFit<D, V>, V, ByClass, Depth, D>

type NarrowShape<D, V, ByClass, Depth extends 0[], All> = D extends V
  ? D
  : IsOpen<D> extends true
    ? [keyof D] extends [never]
      ? V
      : D & V
    : Depth['length'] extends 8
      ? D & V
      : false extends FieldFits<D, V, keyof V, ByClass, Depth, All>
        ? never
        : Joined<D, { [K in keyof V]: K extends keyof D ? Narrow<NotAny<D[K]>, V[K], ByClass, Depth> : V[K] }>

/** The plainer of two ways to write the same type. */
type Joined<D, Fields> = [keyof D] extends [keyof Fields] ? (Fields extends D ? Fields : D & Fields) : D & Fields

/** As with `in`, a member that lacks a required field is ruled out, unless none has it: then the pattern adds it. */
type FieldFits<D, V, Key extends keyof V, ByClass, Depth extends 0[], All> = Key extends keyof D
  ? [Narrow<NotAny<D[Key]>, V[Key], ByClass, Depth>] extends [never]
    ? false
    : true
  : Key extends KeysOfAny<All>
    ? IsOptional<V, Key>
    : true

type ItemAt<D extends List, Index> = Index extends keyof D ? D[Index] : number extends D['length'] ? D[number] : never

type Like<D, Items extends List> = D extends unknown[] ? Items : Readonly<Items>

type NarrowList<D, V extends List, ByClass, Depth extends 0[]> = D extends List
  ? Readonly<D> extends Readonly<V>
    ? D
    : Depth['length'] extends 8
      ? D & Readonly<V>
      : V[number][] extends V
        ? number extends V['length']
          ? NarrowItems<D, V[number], ByClass, Depth>
          : NarrowTuple<D, V, ByClass, Depth>
        : NarrowTuple<D, V, ByClass, Depth>
  : V extends D
    ? V
    : D extends Iterable<infer Item>
      ? Item[] extends D
        ? NarrowList<Item[], V, ByClass, Depth>
        : never
      : never

type NarrowItems<D extends List, Item, ByClass, Depth extends 0[]> = {
  [I in keyof D]: Narrow<NotAny<D[I]>, Item, ByClass, Depth>
} extends infer Items
  ? true extends HasNever<Items>
    ? never
    : Items
  : never

type NarrowTuple<D extends List, V extends List, ByClass, Depth extends 0[]> = [D['length'] & V['length']] extends [
  never,
]
  ? never
  : {
        [I in keyof V]: Narrow<NotAny<I extends `${number}` ? ItemAt<D, I> : D[number]>, V[I], ByClass, Depth>
      } extends infer Items extends List
    ? true extends HasNever<Items>
      ? never
      : Like<D, Items> extends D
        ? Like<D, Items>
        : D & Like<D, Items>
    : never

type HasNever<Items> = Items extends readonly [infer Head, ...infer Tail]
  ? [Head] extends [never]
    ? true
    : HasNever<Tail>
  : false

/** A shape written as a plain object. */
type IsWritten<P> = P extends { readonly '~standard': unknown } | Primitive | AnyFunction | List | RegExp
  ? false
  : P extends Record<string, unknown>
    ? true
    : false

type HasNot<P, Depth extends 0[] = []> = P extends { readonly '~pattern': { readonly role: infer Role } }
  ? Role extends { not: unknown }
    ? true
    : false
  : [IsWritten<P>, Depth['length']] extends [true, 0 | 1 | 2 | 3 | 4]
    ? HasNot<P[keyof P], [...Depth, 0]>
    : false

/** What is left of `T` once each `t.not` in a pattern has removed what it surely does. */
type WithoutNots<T, P> =
  true extends HasNot<P>
    ? RoleOf<P> extends { not: [infer Removed] }
      ? Minus<T, Removed>
      : T extends unknown
        ? FieldsLeft<T, { [K in keyof P & keyof T as true extends HasNot<P[K]> ? K : never]: WithoutNots<T[K], P[K]> }>
        : never
    : T

type FieldsLeft<T, Left> = true extends { [K in keyof Left]: [Left[K]] extends [never] ? true : false }[keyof Left]
  ? never
  : T extends Left
    ? T
    : T & Left

/** The declared values that a pattern could match. */
export type Selected<D, P> = Narrow<D, InputOf<P>, IsTotal<P>>

/** What the implementation gets: the declared type, narrowed, unless the pattern makes something else of it. */
export type Narrowed<D, P> =
  RoleOf<P> extends { transformed: true } | { filled: true }
    ? Infer<P>
    : P extends { readonly '~standard': { readonly vendor: infer Vendor } }
      ? [Vendor, Infer<P>] extends ['polydispatch', InputOf<P>]
        ? Kept<D, P>
        : Infer<P>
      : [Infer<P>] extends [InputOf<P>]
        ? Kept<D, P>
        : [IsWritten<P>, unknown extends D ? false : true] extends [true, true]
          ? WithOutput<Selected<D, P>, Infer<P>>
          : Infer<P>

type Kept<D, P> = [D] extends [ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>]
  ? [D] extends [InputOf<P>]
    ? D
    : Narrow<D, Infer<P>, IsTotal<P>>
  : WithoutNots<Narrow<D, Infer<P>, IsTotal<P>>, P>

/** A shape with a transform in it changes that field, and keeps the others. */
type WithOutput<T, Out> = T extends unknown ? Omit<T, keyof Out> & Out : never

type KeysOfAny<D> = D extends unknown ? keyof D : never

type FieldOfAny<D, Key> = D extends unknown ? (Key extends keyof D ? D[Key] : never) : never

/** Those of some choices that a field cannot hold. An enum may well have more members than one union uses. */
type Impossible<Choice, D> = Choice extends D
  ? never
  : Choice extends string
    ? `${Choice}` extends Choice
      ? [NarrowPrimitive<D, Choice>] extends [never]
        ? Choice
        : never
      : never
    : never

type TagKeysOf<D, Key extends keyof D = keyof D> = Key extends unknown
  ? IsTag<NonNullable<D[Key]>> extends true
    ? Key
    : never
  : never

/** A union whose members are told apart by a field is closed. Any other type may have more fields than it declares. */
type IsClosed<D> = true extends IsUnion<D> ? ([TagKeysOf<D>] extends [never] ? false : true) : false

/** Whether a field has a default, and so is there whatever the caller passes. */
type IsFilled<V, Out, Key extends keyof V> = Key extends keyof Out
  ? [IsOptional<V, Key>, IsOptional<Out, Key>] extends [true, false]
    ? true
    : false
  : false

type TypoAt<D, V, Out, Key extends keyof V, Depth extends 0[]> =
  Key extends KeysOfAny<D>
    ? unknown extends FieldOfAny<D, Key>
      ? never
      :
          | Typos<FieldOfAny<D, Key>, V[Key], FieldOfAny<Out, Key>, [...Depth, 0]>
          | ([Exclude<V[Key], undefined>] extends [string]
              ? TagTypo<Key, Impossible<V[Key], FieldOfAny<D, Key>>>
              : never)
    : [IsClosed<D>, IsFilled<V, Out, Key>] extends [true, false]
      ? `no member has the field ${Key & (string | number)}`
      : never

type TagTypo<Key, Tag> = `no member has ${Key & (string | number)}: '${Tag & string}'`

/** A sentence for each field that no member of a tagged union has, and each tag that none can take. */
export type Typos<D, V, Out, Depth extends 0[] = []> = unknown extends D | V
  ? never
  : Depth['length'] extends 6
    ? never
    : V extends List
      ? Typos<Extract<D, List>[number], V[number], Extract<Out, List>[number], [...Depth, 0]>
      : V extends Primitive
        ? never
        : IsShape<V> extends true
          ? TyposAmong<Exclude<D, Primitive | List | AnyFunction>, V, Out, Depth>
          : never

type TyposAmong<D, V, Out, Depth extends 0[]> = [D] extends [never]
  ? never
  : true extends (D extends unknown ? IsOpen<D> : never)
    ? never
    : TypoAt<D, V, Out, keyof V, Depth>
