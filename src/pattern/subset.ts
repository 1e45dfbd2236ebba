import { cached, isReference } from '../base/values.js'
import { Inquiry } from './inquiry.js'
import { lengthsOf } from './length.js'
import { matches } from './match.js'
import {
  ANY,
  allOf,
  type Class,
  descends,
  isOrdinary,
  isRequired,
  itemAt,
  literal,
  type Node,
  type NodeOf,
  type Term,
  takes,
  type,
  UNDEFINED,
} from './node.js'
import { close, hasType, isAsTight, isLower, rangeOf } from './range.js'
import { asTuple, classOf, fieldOf, intersect, literalOf, sortOf, termsOf, valuesOf } from './terms.js'
import { has, LAZY, OPAQUE, outlineOf, sizeOf } from './traits.js'

/**
 * Whether every value of `a` matches `b`, judged from structure alone. It never says yes wrongly.
 * With `bothMatched`, the value at hand is known to match both, so a single literal is inside any predicate.
 */
export function subset(a: Node, b: Node, bothMatched = false): boolean {
  const ask = (): boolean => isInside(a, b, bothMatched, new Inquiry(bothMatched))
  if (a === b || !isCostly(b)) return ask()
  const answers = answersFor(a)(b)
  answers[+bothMatched] ??= ask()
  return !!answers[+bothMatched]
}

const isCostly = (node: Node): boolean =>
  has(node, LAZY) || sizeOf(node) > 30 || (node.kind === 'union' && node.members.length > 30)

const answersFor = cached((_a: Node) => cached((_b: Node): boolean[] => []))

function isInside(a: Node, b: Node, bothMatched: boolean, inquiry: Inquiry): boolean {
  if (a === b || b.kind === 'any') return true
  const terms = termsOf(a)
  // With alternatives, it is not known which of them the value matched.
  const isKnown = bothMatched && (valuesOf(a) ?? terms).length === 1
  return terms.every((term) => covers(b, term, isKnown, inquiry))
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
export function excludes(node: Node, term: Term, inquiry = new Inquiry()): boolean {
  const only = literalOf(term)
  if (only && !has(node, OPAQUE) && !matches(node, only.value)) return true
  const isRuledOut = (both: Term): boolean => {
    const positive = both.filter((atom) => atom.kind !== 'not')
    return both.some((atom) => atom.kind === 'not' && covers(atom.inner, positive, false, inquiry))
  }
  return termsOf(node).every((other) => intersect(term, other).every(isRuledOut))
}

/** Whether every value of `term` matches `node`. */
export function covers(node: Node, term: Term, bothMatched = false, inquiry = new Inquiry()): boolean {
  if (term.includes(node)) return true
  const only = literalOf(term)
  if (only && (bothMatched || !has(node, OPAQUE))) return matches(outlineOf(node), only.value)
  const answer = (): boolean => coversByKind(node, term, bothMatched, inquiry)
  return node.kind === 'lazy' || sizeOf(node) > 30 ? inquiry.settle(node, term, bothMatched, answer) : answer()
}

function coversByKind(node: Node, term: Term, bothMatched: boolean, inquiry: Inquiry): boolean {
  const inside = (inner: Node): boolean => covers(inner, term, bothMatched, inquiry)
  switch (node.kind) {
    case 'any':
      return true
    case 'literal':
      return false
    case 'type':
      return coversType(node, term, bothMatched)
    case 'instance':
      return term.some((atom) => {
        const of = atom.kind === 'subclass' && inquiry.isRanking ? Function : classOf(atom)
        if (of && descends(of, node.of)) return true
        // `Object` leaves out only objects with no prototype, which is no reason for it to tie with a shape.
        const hasFields = atom.kind === 'container' || (atom.kind === 'shape' && (atom.exact || atom.fields.size > 0))
        return (
          node.of === Object &&
          ((inquiry.isRanking && hasFields) || (bothMatched && ['array', 'function'].includes(sortOf(atom) ?? '')))
        )
      })
    case 'subclass':
      return term.some((atom) => atom.kind === 'subclass' && descends(atom.of, node.of))
    case 'regexp':
      return term.some((atom) => atom.kind === 'regexp' && `${atom.regexp}` === `${node.regexp}`)
    case 'bound': {
      const bound = rangeOf(term)[isLower(node) ? 0 : 1]
      return bound?.on === node.on && isAsTight(bound, close(node, term))
    }
    case 'length': {
      const [least, most] = lengthsOf(term)
      const hasLength = (atom: Node): boolean =>
        atom.kind === 'length' || atom.kind === 'container' || ['string', 'array'].includes(sortOf(atom) ?? '')
      return least >= node.least && most <= node.most && term.some(hasLength)
    }
    case 'predicate':
      return term.some((atom) => atom.kind === 'predicate' && atom.test === node.test)
    case 'schema':
      return (
        (inquiry.isRanking && !!node.hasStructure) ||
        term.some((atom) => atom.kind === 'schema' && atom.schema === node.schema)
      )
    case 'shape':
      return coversShape(node, term, bothMatched, inquiry)
    case 'tuple':
      return coversTuple(node, term, bothMatched, inquiry)
    case 'container':
      return coversContainer(node, term, inquiry)
    case 'union':
      return node.members.some(inside)
    case 'and':
      return node.members.every(inside)
    case 'not':
      return excludes(node.inner, term, inquiry)
    case 'lazy':
      // `termsOf` refuses one that starts with itself.
      return termsOf(node).length > 0 && inside(node.get())
    case 'optional':
      return inside(UNDEFINED) || inside(node.inner)
    case 'transform':
      return inside(node.inner)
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

function coversShape({ fields, exact }: NodeOf<'shape'>, term: Term, bothMatched: boolean, inquiry: Inquiry): boolean {
  const hasNoOthers = (atom: Node): boolean =>
    atom.kind === 'shape' && !!atom.exact && [...atom.fields.keys()].every((key) => fields.has(key))
  if (exact && !term.some(hasNoOthers)) return false
  // A tag settles most comparisons, so recursion waits.
  const ordered = [...fields].sort(([, a], [, b]) => +has(a, LAZY) - +has(b, LAZY))
  return (
    coversType({ kind: 'type', name: 'object' }, term, bothMatched) &&
    ordered.every(([key, field]) => {
      const known = fieldOf(term, key)
      if (!known) return !isRequired(field) && isInside(ANY, field, false, inquiry)
      return (isRequired(known) || !isRequired(field)) && isInside(known, field, bothMatched, inquiry)
    })
  )
}

function coversTuple(node: NodeOf<'tuple'>, term: Term, bothMatched: boolean, inquiry: Inquiry): boolean {
  const tuples = term.flatMap((atom) => asTuple(atom) ?? [])
  // Past the longest list of items, one more length stands for all.
  const longest = Math.max(...[node, ...tuples].map(({ items }) => items.length)) + 1
  const [least, most] = lengthsOf(term)
  const reach = Math.min(most, longest)
  if (!tuples.length || !takes(node, Math.min(least, longest)) || !takes(node, reach)) return false
  for (let index = 0; index < reach; index++) {
    const known = allOf(tuples.map((tuple) => itemAt(tuple, index) ?? ANY))
    if (!isInside(known, itemAt(node, index) ?? ANY, bothMatched && index < least, inquiry)) return false
  }
  return true
}

function coversContainer(node: NodeOf<'container'>, term: Term, inquiry: Inquiry): boolean {
  const tuple = asTuple(node)
  if (tuple) return coversTuple(tuple, term, false, inquiry)
  const alike = term.filter((atom): atom is NodeOf<'container'> => atom.kind === 'container' && atom.of === node.of)
  const fits = (part: 'key' | 'item', ...more: Node[]): boolean =>
    isInside(allOf([...more, ...alike.map((atom) => atom[part])]), node[part], false, inquiry)
  // An exact shape lists all the items that a record can have.
  const listsItems = (atom: Node): boolean =>
    atom.kind === 'shape' &&
    !!atom.exact &&
    [...atom.fields.keys()].every((key) => fits('key', literal(key)) && fits('item', fieldOf(term, key) ?? ANY))
  const of = classOf(node)
  if (of) return covers({ kind: 'instance', of }, term) && fits('key') && fits('item')
  return term.some(listsItems) || (alike.length > 0 && fits('key', type('string')) && fits('item'))
}
