// What a term says about the parts of its values.
import { ANY, isRequired, join, type Node, type NodeOf, type Term, whenGiven } from '../../pattern/node.js'
import { asTuple, fieldOf } from '../../pattern/terms.js'

/** The pattern of a container's keys or items. */
export function partOf(term: Term, part: 'key' | 'item'): Node {
  const parts = term.flatMap((atom) => (atom.kind === 'container' ? [atom[part]] : []))
  return parts.length ? join('and', parts) : ANY
}

/** Every field that is mentioned, with all that is asked of it. */
export function fieldsOf(term: Term): Map<string | symbol, Node> {
  const keys = term.flatMap((atom) => (atom.kind === 'shape' ? [...atom.fields.keys()] : []))
  const item = partOf(term, 'item')
  return new Map(
    keys.map((key) => {
      const field = fieldOf(term, key) ?? ANY
      if (item === ANY) return [key, field]
      const inner = join('and', [whenGiven(field), item])
      return [key, isRequired(field) ? inner : { kind: 'optional', inner }]
    }),
  )
}

/** The term's array patterns as tuples, and the most items that any of them spells out. */
export function itemsOf(term: Term): { tuples: NodeOf<'tuple'>[]; longest: number } {
  const tuples = term.flatMap((atom) => asTuple(atom) ?? [])
  return { tuples, longest: Math.max(0, ...tuples.map(({ items }) => items.length)) }
}
