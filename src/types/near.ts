// An index of methods by their first parameter's tag. The compiler builds it once for each table, so that a call
// looks at a few methods instead of all.
import type { IsWide } from './infer.js'
import type { Method } from './method.js'

interface Filed<Key extends PropertyKey, Tag extends string, M> {
  key: Key
  tag: Tag
  method: M
}

type AnyFiled = Filed<PropertyKey, string, unknown>

/** A string is its own tag. */
type Tagged<T> = [T] extends [string] ? { '~value': T } : T

type FiledUnder<M, First, Key extends keyof First> = Key extends unknown
  ? [First[Key]] extends [string]
    ? IsWide<First[Key]> extends false
      ? Filed<Key, `${First[Key]}`, M>
      : never
    : never
  : never

type OrUntagged<Found, M> = [Found] extends [never] ? Filed<'~untagged', '', M> : Found

type File<M extends Method> = M extends unknown
  ? Tagged<M['args'][0]> extends infer First
    ? OrUntagged<[First] extends [Record<string, unknown>] ? FiledUnder<M, First, keyof First> : never, M>
    : never
  : never

type ByKey<F extends AnyFiled> = { [X in F as X['key']]: X }

type ByTag<F extends AnyFiled> = { [X in F as X['tag']]: X['method'] }

type Find<Index, Arg, Key extends keyof Index> = Key extends unknown
  ? Index[Key] extends infer F extends AnyFiled
    ? [Arg] extends [Record<Key, infer Tag extends string>]
      ? IsWide<Tag> extends false
        ? ByTag<F>[`${Tag}` & keyof ByTag<F>]
        : F['method']
      : F['method']
    : never
  : never

/** Some of the methods, among them all whose first parameter could take an `Arg`. */
export type Near<M extends Method, Arg> = unknown extends Arg
  ? M
  : ByKey<File<M>> extends infer Index
    ? Find<Index, Tagged<Arg>, keyof Index>
    : never
