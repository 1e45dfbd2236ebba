// Which way a value goes at the forks that look at its place.

import { isBuiltInPrototype, parentOf } from '../../base/realms.js'
import { isReference } from '../../base/values.js'
import type { Fork } from './tree.js'

export function isKey(forks: readonly Fork[], key: unknown): boolean {
  for (const { branches } of forks) if (branches.has(key)) return true
  return false
}

export const keysIn = (forks: readonly Fork[]): unknown[] => [
  ...new Set(forks.flatMap(({ branches }) => [...branches.keys()])),
]

/** The prototypes of a value that are keys, nearest first. */
export function prototypesIn(forks: readonly Fork[], value: unknown): unknown[] {
  const found: unknown[] = []
  for (let link = isReference(value) && parentOf(value); link; link = parentOf(link)) {
    if (isKey(forks, link)) found.push(link)
  }
  return found
}

/** The keys that lead on from some forks, for a call that is not being recorded. */
export function keysFound(forks: readonly [Fork, ...Fork[]], args: readonly unknown[]): unknown[] {
  const { place, byClass } = forks[0]
  const value = place.parent ? place.read(args) : args.length
  return byClass ? prototypesIn(forks, value) : [value]
}

/** The keys directly below a prototype among the keys; with no `base`, the topmost. */
export const subclassesIn = (forks: readonly Fork[], base: unknown): unknown[] =>
  keysIn(forks).filter((key) => prototypesIn(forks, key)[0] === base)

/** What a table holds for a value's nearest prototype. It is noted for the value's own, which stays collectable. */
export function byPrototype<T>(table: WeakMap<object, T>, value: unknown): T | undefined {
  if (!isReference(value)) return undefined
  const own: object | null = Object.getPrototypeOf(value)
  const known = own ? table.get(own) : undefined
  if (!own || known !== undefined) return known
  for (let link = parentOf(value); link; link = parentOf(link)) {
    const found = table.get(link)
    if (found === undefined) continue
    table.set(own, found)
    return found
  }
  return undefined
}

/** Whether a value from another realm could have one of the keys, though `isPrototypeOf` says no. */
export const crossesRealms = (forks: readonly Fork[]): boolean => keysIn(forks).some(isBuiltInPrototype)
