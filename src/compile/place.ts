import { isObject, remember } from '../base/values.js'

/** Where in a call a value sits: an argument, or a field of another place. */
export class Place {
  private children: Map<PropertyKey, Place> | undefined
  /** Places are numbered as they are first mentioned, so the tag that users write first is tested first. */
  readonly id: number
  private count = 0
  private readonly root: Place
  readonly depth: number

  /** With no parent, it is the argument list itself. */
  constructor(
    readonly parent?: Place,
    readonly key: PropertyKey = 0,
  ) {
    this.root = parent?.root ?? this
    this.id = this.root.count++
    this.depth = parent ? parent.depth + 1 : 0
  }

  at(key: PropertyKey): Place {
    this.children ??= new Map()
    return remember(this.children, key, () => new Place(this, key))
  }

  read(args: readonly unknown[]): unknown {
    const { parent, key } = this
    if (!parent?.parent) return args[Number(key)]
    const holder = parent.read(args)
    return isObject(holder) ? holder[key] : undefined
  }
}
