import { remember } from '../../base/values.js'
import type { Method } from '../../resolve/method.js'
import { type Key, rankOf } from './keys.js'
import type { Place } from './place.js'

/** A way to go on from a branch: by the value at a place, or by its prototype. */
export interface Fork {
  readonly place: Place
  readonly byClass: boolean
  readonly branches: Map<unknown, Branch>
}

/**
 * A tree of methods, filed under the literals and classes that they require. It only ever grows, so that a
 * call in progress can go on using it.
 */
export interface Branch {
  readonly methods: Method[]
  /** By rank, which is the order in which they are looked at. */
  forks: Map<number, Fork> | undefined
}

export const newBranch = (): Branch => ({ methods: [], forks: undefined })

export function file(method: Method, branch: Branch, path: readonly Key[], depth = 0): void {
  const key = path[depth]
  if (!key) return void branch.methods.push(method)
  const { place, byClass, values } = key
  branch.forks ??= new Map()
  const { branches } = remember(branch.forks, rankOf(key), () => ({ place, byClass, branches: new Map() }))
  for (const value of values) {
    const next = remember(branches, value, newBranch)
    file(method, next, path, depth + 1)
  }
}

/** A few methods, among which are all whose signatures have this path. */
export const filedAt = (root: Branch, path: readonly Key[]): readonly Method[] =>
  path.reduce<Branch | undefined>((branch, key) => branch?.forks?.get(rankOf(key))?.branches.get(key.values[0]), root)
    ?.methods ?? []

/**
 * The methods whose keys a call meets. `follow` is asked about one place at a time, with every fork that looks
 * at it, and returns the values or prototypes found there.
 */
export function lookUp(roots: readonly Branch[], follow: (forks: [Fork, ...Fork[]]) => readonly unknown[]): Method[] {
  const methods: Method[] = []
  const pending = new Map<number, [Fork, ...Fork[]]>()
  const enter = (branch: Branch | undefined): void => {
    if (!branch) return
    for (const method of branch.methods) methods.push(method)
    branch.forks?.forEach((fork, rank) => {
      if (!pending.get(rank)?.push(fork)) pending.set(rank, [fork])
    })
  }
  roots.forEach(enter)
  for (let next = lowest(pending); next; next = lowest(pending)) {
    const [rank, forks] = next
    pending.delete(rank)
    for (const key of follow(forks)) for (const { branches } of forks) enter(branches.get(key))
  }
  return methods
}

function lowest<T>(pending: Map<number, T>): [number, T] | undefined {
  let found: [number, T] | undefined
  for (const entry of pending) if (!found || entry[0] < found[0]) found = entry
  return found
}
