import { isObject, remember } from '../../base/values.js'

/** Which stretch of the number line, of those `width` long, a value is in. */
export const cellOf = (value: unknown, width: number): number | undefined =>
  typeof value === 'number' ? Math.floor(value / width) : undefined

/** Where in a call a value sits: an argument, a field of another place, or the cell that another place's number is in. */
export class Place {
  #children: Map<PropertyKey, Place> | undefined
  /** Places are numbered as they are first mentioned, so the tag that users write first is tested first. */
  readonly id: number
  #count = 0
  readonly #root: Place
  readonly depth: number

  /** With no parent, it is the argument list itself. Below an argument, a number for `key` is the width of a cell. */
  constructor(
    readonly parent?: Place,
    readonly key: PropertyKey = 0,
  ) {
    this.#root = parent ? parent.#root : this
    this.id = this.#root.#count++
    this.depth = parent ? parent.depth + 1 : 0
  }

  at(key: PropertyKey): Place {
    this.#children ??= new Map()
    return remember(this.#children, key, () => new Place(this, key))
  }

  read(args: readonly unknown[]): unknown {
    return this.parent?.parent ? this.within(this.parent.read(args)) : args[Number(this.key)]
  }

  /** The value here, given the value at the parent. */
  within(holder: unknown): unknown {
    const { key } = this
    if (typeof key === 'number') return cellOf(holder, key)
    return isObject(holder) ? holder[key] : undefined
  }
}
