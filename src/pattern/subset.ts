import { isReference } from '../base/values.js'
import { matches } from './match.js'
import {
  ANY,
  type Class,
  isOrdinary,
  isRequired,
  itemAt,
  join,
  type Node,
  type NodeOf,
  type Term,
  takes,
  UNDEFINED,
} from './node.js'
import { close, hasType, isAsTight, isLower, rangeOf } from './range.js'
import { asTuple, classOf, descends, fieldOf, intersect, literalOf, sortOf, termsOf, valuesOf } from './terms.js'
import { has, OPAQUE, outlineOf } from './traits.js'

/**
 * Whether every value of `a` matches `b`, judged from structure alone. It never says yes wrongly.
 * With `bothMatched`, the value at hand is known to match both, so a single literal is inside any predicate.
 */
export function subset(a: Node, b: Node, bothMatched = false): boolean {
  if (a === b || b.kind === 'any') return true
  const terms = termsOf(a)
  // With alternatives, it is not known which of them the value matched.
  const isKnown = bothMatched && (valuesOf(a) ?? terms).length === 1
  return terms.every((term) => covers(b, term, isKnown))
}

/** Whether two patterns are the same set, however they are spelled. */
export function equal(a: Node, b: Node): boolean {
  // Each registration is compared with its neighbours, and these are the commonest.
  if (a.kind === 'type' && b.kind === 'type') return a.name === b.name
  if (a.kind === 'predicate' && b.kind === 'predicate') return a.test === b.test
  return subset(a, b) && subset(b, a)
}

/** Whether no value can match both. It never says yes wrongly. */
export const disjoint = (a: Node, b: Node): boolean => termsOf(a).every((term) => excludes(b, term))

/** Whether no value of `term` matches `node`. */
export const excludes = (node: Node, term: Term): boolean =>
  termsOf(node).every((other) => intersect(term, other).every(isRuledOut))

const isRuledOut = (term: Term): boolean => {
  const positive = term.filter((atom) => atom.kind !== 'not')
  return term.some((atom) => atom.kind === 'not' && covers(atom.inner, positive))
}

/** Whether every value of `term` matches `node`. */
export function covers(node: Node, term: Term, bothMatched = false): boolean {
  if (term.includes(node)) return true
  const only = literalOf(term)
  if (only && (bothMatched || !has(node, OPAQUE))) return matches(outlineOf(node), only.value)
  const inside = (inner: Node): boolean => covers(inner, term, bothMatched)
  switch (node.kind) {
    case 'any':
      return true
    case 'literal':
      return false
    case 'type':
      return coversType(node, term, bothMatched)
    case 'instance':
      return term.some((atom) => {
        const of = classOf(atom)
        if (of && descends(of, node.of)) return true
        return bothMatched && node.of === Object && ['array', 'function'].includes(sortOf(atom) ?? '')
      })
    case 'regexp':
      return term.some((atom) => atom.kind === 'regexp' && `${atom.regexp}` === `${node.regexp}`)
    case 'bound': {
      const bound = rangeOf(term)[isLower(node) ? 0 : 1]
      return bound?.on === node.on && isAsTight(bound, close(node, term))
    }
    case 'nonEmpty':
      return term.some((atom) => atom.kind === 'nonEmpty' || (atom.kind === 'tuple' && !takes(atom, 0)))
    case 'predicate':
      return term.some((atom) => atom.kind === 'predicate' && atom.test === node.test)
    case 'schema':
      return term.some((atom) => atom.kind === 'schema' && atom.schema === node.schema)
    case 'shape':
      return coversShape(node, term, bothMatched)
    case 'tuple':
      return coversTuple(node, term, bothMatched)
    case 'container':
      return coversContainer(node, term)
    case 'union':
      return node.members.some(inside)
    case 'and':
      return node.members.every(inside)
    case 'not':
      return excludes(node.inner, term)
    case 'lazy':
      return coversLazy(node, term, bothMatched)
    case 'optional':
      return inside(UNDEFINED) || inside(node.inner)
    case 'transform':
      return inside(node.inner)
  }
}

/** Comparisons with recursive patterns in progress. Meeting one again means that nothing speaks against it. */
const assumed: [Node, Term][] = []

function coversLazy(node: NodeOf<'lazy'>, term: Term, bothMatched: boolean): boolean {
  if (assumed.some(([lazy, atoms]) => lazy === node && atoms.every((atom) => term.includes(atom)))) return true
  // One that builds new patterns at each level never repeats. `termsOf` refuses one that starts with itself.
  if (assumed.length > 12 || !termsOf(node).length) return false
  assumed.push([node, term])
  try {
    return covers(node.get(), term, bothMatched)
  } finally {
    assumed.pop()
  }
}

function coversType({ name }: NodeOf<'type'>, term: Term, bothMatched: boolean): boolean {
  if (hasType(term, name)) return true
  if (name === 'finite') {
    return hasType(term, 'integer') || rangeOf(term).every((end) => end?.on === 'number' && Number.isFinite(end.limit))
  }
  return term.some((atom) => {
    const sort = sortOf(atom)
    if (name === 'iterable') {
      return sort === 'string' || sort === 'array' || isIterableClass(classOf(atom))
    }
    // A class that may match other things than objects still ranks below `t.object`.
    return sort ? sort === name : bothMatched && name === 'object' && atom.kind === 'instance'
  })
}

const isIterableClass = (of: Class | undefined): boolean =>
  !!of && isOrdinary(of) && isReference(of.prototype) && Symbol.iterator in of.prototype

function coversShape({ fields, exact }: NodeOf<'shape'>, term: Term, bothMatched: boolean): boolean {
  const hasNoOthers = (atom: Node): boolean =>
    atom.kind === 'shape' && !!atom.exact && [...atom.fields.keys()].every((key) => fields.has(key))
  if (exact && !term.some(hasNoOthers)) return false
  return (
    coversType({ kind: 'type', name: 'object' }, term, bothMatched) &&
    [...fields].every(([key, field]) => {
      const known = fieldOf(term, key)
      if (!known) return !isRequired(field) && subset(ANY, field)
      return (isRequired(known) || !isRequired(field)) && subset(known, field, bothMatched)
    })
  )
}

function coversTuple(node: NodeOf<'tuple'>, term: Term, bothMatched: boolean): boolean {
  const tuples = term.flatMap((atom) => asTuple(atom) ?? [])
  const longest = Math.max(...[node, ...tuples].map(({ items }) => items.length)) + 1
  const shortest = term.some((atom) => atom.kind === 'nonEmpty') ? 1 : 0
  let reach = 0
  for (let length = shortest; length <= longest; length++) {
    if (!tuples.every((tuple) => takes(tuple, length))) continue
    if (!takes(node, length)) return false
    reach = length
  }
  for (let index = 0; index < reach; index++) {
    const known = tuples.map((tuple) => itemAt(tuple, index) ?? ANY)
    const isPresent = tuples.some(({ items }) => items.slice(index).some(isRequired))
    if (!subset(join('and', known), itemAt(node, index) ?? ANY, bothMatched && isPresent)) return false
  }
  return tuples.length > 0
}

function coversContainer(node: NodeOf<'container'>, term: Term): boolean {
  const tuple = asTuple(node)
  if (tuple) return coversTuple(tuple, term, false)
  const alike = term.filter((atom): atom is NodeOf<'container'> => atom.kind === 'container' && atom.of === node.of)
  const fits = (part: 'key' | 'item', field = ANY): boolean =>
    subset(join('and', [field, ...alike.map((atom) => atom[part])]), node[part])
  // An exact shape lists all the items that a record can have.
  const listsItems = (atom: Node): boolean =>
    atom.kind === 'shape' && !!atom.exact && [...atom.fields.keys()].every((key) => fits('item', fieldOf(term, key)))
  const of = classOf(node)
  if (of) return covers({ kind: 'instance', of }, term) && fits('key') && fits('item')
  return term.some(listsItems) || (alike.length > 0 && fits('item'))
}
