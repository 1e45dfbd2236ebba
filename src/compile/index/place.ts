import { type Fields, isArray, isObject, remember } from '../../base/values.js'

/** Which stretch of the number line, of those `width` long, a value is in. */
export const cellOf = (value: unknown, width: number): number | undefined =>
  typeof value === 'number' ? Math.floor(value / width) : undefined

/** What a place is part of: an object's field, an array's item or length, or the cell that a number is in. */
export type Holder = 'object' | 'array' | 'number'

/** Where in a call a value sits: the argument list, an argument, or a part of another place. */
export class Place {
  #children: Partial<Record<Holder, Map<PropertyKey, Place>>> | undefined
  /** Places are numbered as they are first mentioned, so the tag that users write first is tested first. */
  readonly id: number
  /** On the root, how many places there are. */
  count = 0
  readonly #root: Place
  readonly depth: number

  /** With no parent, it is the argument list itself. For a cell, `key` is its width. */
  constructor(
    readonly parent?: Place,
    readonly key: PropertyKey = 0,
    readonly holder: Holder = 'array',
  ) {
    this.#root = parent ? parent.#root : this
    this.id = this.#root.count++
    this.depth = parent ? parent.depth + 1 : 0
  }

  at(key: PropertyKey, holder: Holder): Place {
    this.#children ??= {}
    this.#children[holder] ??= new Map()
    return remember(this.#children[holder], key, () => new Place(this, key, holder))
  }

  read(args: readonly unknown[]): unknown {
    return this.parent ? this.within(this.parent.read(args)) : args
  }

  /** The value here, given the value at the parent. */
  within(value: unknown): unknown {
    const { key, holder } = this
    if (holder === 'number') return cellOf(value, Number(key))
    // An array's items and length are read as any field is.
    return (holder === 'array' ? isArray(value) : isObject(value)) ? (value as Fields)[key] : undefined
  }
}
