import type { Callable } from '../../base/values.js'
import { takes } from '../../pattern/node.js'
import type { Method } from '../../resolve/method.js'
import { advantage, compare, patternAt } from '../../resolve/rank.js'
import type { Table } from '../../resolve/table.js'
import type { Place } from './place.js'
import type { Branch } from './tree.js'

/** A table with the index that plans are built from. */
export interface Snapshot extends Table {
  /** The function that was called. */
  readonly self: Callable
  /** One for each generic in the chain of `extend`. They may hold methods that `includes` rejects. */
  readonly roots: readonly Branch[]
  readonly places: Place
  /** How many steps its plan may have. Calls that would need more are resolved afresh. */
  readonly budget: number
  includes(method: Method): boolean
  /** False once the generic has changed. The index may then have grown, so the plan must not. */
  isCurrent(): boolean
}

/** The same table with only some of its methods. */
export function restricted(snapshot: Snapshot, keeps: (method: Method) => boolean): Snapshot {
  let methods: readonly Method[] | undefined
  return {
    ...snapshot,
    includes: (method) => snapshot.includes(method) && keeps(method),
    methods() {
      methods ??= snapshot.methods().filter(keeps)
      return methods
    },
  }
}

/** What `next` sees from inside a wrap that was reached with `count` arguments. */
export function below(snapshot: Snapshot, wrap: Method, count: number): Snapshot {
  const never = (): boolean => false
  return restricted(snapshot, (method) => {
    if (method.priority !== wrap.priority) return method.priority < wrap.priority
    // The arguments may change, so only what holds for every call counts.
    const orderAt = (index: number): number =>
      compare(patternAt(method, index, never), patternAt(wrap, index, never), false)
    return method !== wrap && !(takes(method.tuple, count) && advantage(method, wrap, count, orderAt) !== undefined)
  })
}
