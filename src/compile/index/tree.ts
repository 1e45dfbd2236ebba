import { isString, remember } from '../../base/values.js'
import { isOrdinary, isRequired, join, type Node } from '../../pattern/node.js'
import { rangeOf } from '../../pattern/range.js'
import { subset } from '../../pattern/subset.js'
import { classOf, descends, fieldOf, termsOf, valuesOf } from '../../pattern/terms.js'
import type { Method } from '../../resolve/method.js'
import type { Signature } from '../../resolve/signature.js'
import { cellOf, type Place } from './place.js'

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

/** Something that a method requires: one of these values or prototypes at a place. */
export interface Key {
  readonly place: Place
  readonly byClass: boolean
  readonly values: readonly unknown[]
  /** A value can have the key and still not match. */
  readonly isLoose?: boolean
}

export const newBranch = (): Branch => ({ methods: [], forks: undefined })

const MAX_DEPTH = 4

const rankOf = ({ place, byClass }: Key): number => place.id * 2 + +byClass

/**
 * The keys that a signature is filed under, in order. Equal signatures have the same ones. A small table compares
 * numbers faster than it could look them up, so only a large one files by range.
 */
export function pathOf({ tuple }: Signature, args: Place, isLarge: boolean): Key[] {
  const keys: Key[] = []
  tuple.items.forEach((node, index) => {
    // A bare type is the commonest pattern, and has no key.
    if (node.kind !== 'type' && isRequired(node)) keys.push(...keysOf(node, args.at(index), isLarge))
  })
  if (keys.length > 1) keys.sort((a, b) => rankOf(a) - rankOf(b))
  const path = keys.filter(({ values, isLoose }) => values.length === 1 && !isLoose)
  // Filing under every combination of choices would multiply branches and paths, so one list at most is used.
  const list = !path.length && keys.find(({ values }) => values.every(isString) || (isLarge && !values.includes(true)))
  if (list) path.push(list)
  // The argument list's own key is its length, so that no call is tested for methods of another arity.
  const isFixed = !tuple.rest && tuple.items.every(isRequired)
  return isFixed ? [{ place: args, byClass: false, values: [tuple.items.length] }, ...path] : path
}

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

function keysOf(node: Node, place: Place, isLarge: boolean): Key[] {
  const terms = termsOf(node)
  const [first] = terms
  if (!first || place.depth > MAX_DEPTH) return []
  const values = valuesOf(node)
  if (values) return [{ place, byClass: false, values }]
  const [low, high] = isLarge && terms.length === 1 ? rangeOf(first) : []
  if (low?.on === 'number' && high) return cellsOf(Number(low.limit), Number(high.limit), place)
  const classes = terms.flat().flatMap((atom) => {
    const of = classOf(atom)
    return of && isOrdinary(of) && subset(node, { kind: 'instance', of }) ? [of] : []
  })
  const narrowest = classes.find((of) => classes.every((other) => descends(of, other)))
  const keys: Key[] = narrowest ? [{ place, byClass: true, values: [narrowest.prototype] }] : []
  for (const name of new Set(first.flatMap((atom) => (atom.kind === 'shape' ? [...atom.fields.keys()] : [])))) {
    const fields = terms.map((term) => fieldOf(term, name))
    if (fields.every((field): field is Node => !!field && isRequired(field))) {
      keys.push(...keysOf(join('union', fields), place.at(name), isLarge))
    }
  }
  return keys
}

/** Cells as wide as a range, so that it meets only a few. A power of two makes the division exact. */
function cellsOf(low: number, high: number, place: Place): Key[] {
  const width = 2 ** Math.ceil(Math.log2(high - low))
  if (!Number.isFinite(width)) return []
  const values = [...new Set([low, low / 2 + high / 2, high].map((value) => cellOf(value, width)))]
  return [{ place: place.at(width), byClass: false, values, isLoose: true }]
}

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
