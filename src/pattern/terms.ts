import { refuse } from '../base/validate.js'
import { cached } from '../base/values.js'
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
  NOTHING,
  type Node,
  type NodeOf,
  type Term,
  UNDEFINED,
} from './node.js'
import { hasEmptyRange, valuesInRange } from './range.js'
import { has, OPAQUE, outlineOf } from './traits.js'

const unfolding = new Set<Node>()

/** A pattern as alternatives, each a list of things that must all hold. Those found empty are left out. */
export function termsOf(node: Node): readonly Term[] {
  node.terms ??= expand(node)
  return node.terms
}

function expand(node: Node): readonly Term[] {
  switch (node.kind) {
    case 'any':
      return [[]]
    case 'union':
      return [...new Set(node.members.flatMap(termsOf))]
    case 'and':
      return [...new Set(node.members)].reduce<readonly Term[]>(
        (terms, member) => {
          const others = termsOf(member)
          // Multiplying out many unions would take exponential time. Kept whole, a member is still equal to itself.
          const parts = terms.length > 1 && terms.length * others.length > 1024 ? [[member]] : others
          return terms.flatMap((term) => parts.flatMap((part) => intersect(term, part)))
        },
        [[]],
      )
    case 'optional':
      return [...termsOf(node.inner), [UNDEFINED]]
    case 'transform':
      return termsOf(node.inner)
    case 'lazy':
      if (unfolding.has(node)) refuse('t.lazy may refer to itself only inside a shape, tuple or container.')
      unfolding.add(node)
      try {
        return termsOf(node.get())
      } finally {
        unfolding.delete(node)
      }
    case 'not':
      return node.inner.kind === 'not' ? termsOf(node.inner.inner) : [[node]]
    default:
      if ((node.kind === 'shape' || node.kind === 'tuple') && conflict(node, node)) return []
      return node.kind === 'type' && node.name === 'boolean' ? [[literal(true)], [literal(false)]] : [[node]]
  }
}

/** The values that two terms share: no term if there can be none, and one for each value if they are few. */
export function intersect(a: Term, b: Term): Term[] {
  const term = [...new Set([...a, ...b])]
  const only = literalOf(term)
  if (only) {
    const fits = term.every((atom) => matches(outlineOf(atom), only.value))
    return fits ? [[only, ...term.filter((atom) => has(atom, OPAQUE))]] : []
  }
  if (a.some((atom) => b.some((other) => conflict(atom, other))) || hasEmptyRange(term) || lacksContent(term)) return []
  return valuesInRange(term)?.flatMap((value) => intersect([literal(value)], term)) ?? [term]
}

/** Outlines hold no `t.lazy`, so this ends. */
const shareNothing = (...parts: Node[]): boolean => !termsOf(allOf(parts.map(outlineOf))).length

/** Whether a term asks for a length that it rules out, or for a non-empty container in which nothing could be. */
function lacksContent(term: Term): boolean {
  if (!term.some(({ kind }) => kind === 'length')) return false
  const [least, most] = lengthsOf(term)
  if (!least || least > most) return least > most
  const firstOf = (atom: Node): Node =>
    atom.kind === 'container' ? atom.item : atom.kind === 'tuple' ? (itemAt(atom, 0) ?? NOTHING) : ANY
  return (
    shareNothing(...term.map(firstOf)) ||
    shareNothing(...term.map((atom) => (atom.kind === 'container' ? atom.key : ANY)))
  )
}

/** Whether no value has both atoms. An atom conflicts with itself if a part that it needs is empty. */
function conflict(a: Node, b: Node): boolean {
  const sort = sortOf(a)
  const other = sortOf(b)
  if (!sort || !other) return false
  if (sort !== other) return true
  const [first, second] = a.kind === 'subclass' && b.kind === 'subclass' ? [a.of, b.of] : [classOf(a), classOf(b)]
  if (first && second && !descends(first, second) && !descends(second, first)) return true
  if (a.kind === 'shape' && b.kind === 'shape') {
    return [...a.fields].some(([key, field]) => {
      const rival = b.fields.get(key)
      return rival && shareNothing(field, rival)
    })
  }
  const [left, right] = [asTuple(a), asTuple(b)]
  return (
    !!left &&
    !!right &&
    [...left.items, ...right.items].some((_, index) => {
      const items = [itemAt(left, index), itemAt(right, index)]
      const isNeeded = [left.items[index], right.items[index]].some((item) => item && isRequired(item))
      return isNeeded && shareNothing(...items.map((item) => item ?? NOTHING))
    })
  )
}

/** The class that all of an atom's values are instances of. */
export function classOf(atom: Node): Class | undefined {
  if (atom.kind === 'container') return atom.of === 'map' ? Map : atom.of === 'set' ? Set : undefined
  return atom.kind === 'instance' ? atom.of : undefined
}

/** Any array pattern, in the one form that covers them all. */
export function asTuple(node: Node): NodeOf<'tuple'> | undefined {
  if (node.kind === 'tuple') return node
  if (sortOf(node) !== 'array') return undefined
  return { kind: 'tuple', items: [], rest: node.kind === 'container' ? node.item : ANY }
}

export const literalOf = (term: Term): NodeOf<'literal'> | undefined => term.find((atom) => atom.kind === 'literal')

/** Every value of a pattern that has only a listed few. */
export function valuesOf(node: Node): unknown[] | undefined {
  const literals = termsOf(node).map(literalOf)
  return literals.every((only) => !!only) ? [...new Set(literals.map(({ value }) => value))] : undefined
}

const optionalOf = cached((inner: Node): Node => ({ kind: 'optional', inner }))

/** All that a term says about one field. It is optional only if every mention of it is. */
export function fieldOf(term: Term, key: string | symbol): Node | undefined {
  const mentions = term.flatMap((atom) => (atom.kind === 'shape' && atom.fields.get(key)) || [])
  if (mentions.length < 2) return mentions[0]
  const inner = allOf(mentions)
  return mentions.some(isRequired) ? inner : optionalOf(inner)
}

/** The `typeof` that all of an atom's values share, with arrays as a sort of their own. */
export function sortOf(atom: Node): string | undefined {
  switch (atom.kind) {
    case 'literal':
      return atom.value === null ? 'null' : typeof atom.value
    case 'type':
      if (atom.name === 'iterable') return undefined
      return atom.name === 'finite' || atom.name === 'integer' ? 'number' : atom.name
    case 'instance':
      if (!isOrdinary(atom.of) || atom.of === Object) return undefined
      return descends(atom.of, Array) ? 'array' : descends(atom.of, Function) ? 'function' : 'object'
    case 'subclass':
      return 'function'
    case 'regexp':
      return 'string'
    case 'bound':
      return atom.on === 'date' ? 'object' : atom.on
    case 'shape':
      return 'object'
    case 'tuple':
      return 'array'
    case 'container':
      return atom.of === 'array' ? 'array' : 'object'
    default:
      // Saying nothing is always sound.
      return undefined
  }
}
