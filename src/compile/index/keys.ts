// What a signature requires of a call, in the form that the index files it under.

import { isString } from '../../base/values.js'
import {
  ANY,
  descends,
  isOrdinary,
  isRequired,
  itemAt,
  join,
  type Node,
  type NodeOf,
  type Term,
} from '../../pattern/node.js'
import { rangeOf } from '../../pattern/range.js'
import { subset } from '../../pattern/subset.js'
import { asTuple, classOf, fieldOf, termsOf, valuesOf } from '../../pattern/terms.js'
import type { Signature } from '../../resolve/signature.js'
import { cellOf, type Place } from './place.js'

/** Something that a method requires: one of these values or prototypes at a place. */
export interface Key {
  readonly place: Place
  readonly byClass: boolean
  readonly values: readonly unknown[]
  /** A value can have the key and still not match. */
  readonly isLoose?: boolean
}

const MAX_DEPTH = 4

export const rankOf = ({ place, byClass }: Key): number => place.id * 2 + +byClass

/**
 * The keys that a signature is filed under, in order. Equal signatures have the same ones. A small table compares
 * numbers faster than it could look them up, so only a large one files by range.
 */
export function pathOf({ tuple }: Signature, args: Place, isLarge: boolean): Key[] {
  const keys: Key[] = []
  tuple.items.forEach((node, index) => {
    // A bare type is the commonest pattern, and has no key.
    if (node.kind !== 'type' && isRequired(node)) keys.push(...keysOf(node, args.at(index, 'array'), isLarge))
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
      keys.push(...keysOf(join('union', fields), place.at(name, 'object'), isLarge))
    }
  }
  const isLonger = (index: number) => (term: Term) =>
    tuplesIn(term).some(({ items }) => items[index] && isRequired(items[index]))
  for (let index = 0; terms.every(isLonger(index)); index++) {
    const items = terms.map((term) =>
      join(
        'and',
        tuplesIn(term).map((tuple) => itemAt(tuple, index) ?? ANY),
      ),
    )
    keys.push(...keysOf(join('union', items), place.at(index, 'array'), isLarge))
  }
  return keys
}

const tuplesIn = (term: Term): NodeOf<'tuple'>[] => term.flatMap((atom) => asTuple(atom) ?? [])

/** Cells as wide as a range, so that it meets only a few. A power of two makes the division exact. */
function cellsOf(low: number, high: number, place: Place): Key[] {
  const width = 2 ** Math.ceil(Math.log2(high - low))
  if (!Number.isFinite(width)) return []
  const values = [...new Set([low, low / 2 + high / 2, high].map((value) => cellOf(value, width)))]
  return [{ place: place.at(width, 'number'), byClass: false, values, isLoose: true }]
}
