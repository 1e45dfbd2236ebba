import { isFunction } from '../base/values.js'
import { ANY, askerOf, childrenOf, type Node, shape } from './node.js'

/** Matching may run the user's code, as far as can be told without looking into `t.lazy`. */
export const OPAQUE = 1
/** Matching runs a predicate, a schema or a custom `instanceof`. */
export const ASKS = 2
/** The implementation may get something other than what the caller passed. */
export const PREPARED = 4
/** Matching runs a schema, whose output preparing needs. */
export const VALIDATES = 8
/** Preparing calls a function for a default. */
export const MAKES_DEFAULT = 16
/** It holds a `t.lazy`, whose own traits only `reaches` sees. */
export const LAZY = 32
/** Matching looks at a number of parts that depends on the value. */
export const LOOPS = 64
/** Some part of the value must never be shown. */
export const SECRET = 128

export const has = (node: Node, trait: number): boolean => (traitsOf(node) & trait) !== 0

export function traitsOf(node: Node): number {
  node.traits ??= childrenOf(node).reduce((traits, child) => traits | traitsOf(child), ownTraits(node))
  return node.traits
}

function ownTraits(node: Node): number {
  switch (node.kind) {
    case 'any':
      return node.isSecret ? SECRET : 0
    case 'schema':
      return OPAQUE | ASKS | PREPARED | VALIDATES
    case 'lazy':
      return OPAQUE | LAZY | LOOPS
    case 'container':
      return LOOPS
    case 'tuple':
      return node.rest ? LOOPS : 0
    case 'transform':
      return PREPARED
    case 'optional':
      return node.preset ? PREPARED | (isFunction(node.preset.value) ? MAKES_DEFAULT : 0) : 0
    default:
      return askerOf(node) ? OPAQUE | ASKS : 0
  }
}

/** How many patterns it would take to write this one out, with a list of choices as one. */
export function sizeOf(node: Node): number {
  node.size ??= childrenOf(node).reduce((size, child) => size + (child.kind === 'literal' ? 0 : sizeOf(child)), 1)
  return node.size
}

/** One that uses a part twice at each level is exponentially large, so large ones are walked as warily as lazy ones. */
export const isLarge = (node: Node): boolean => sizeOf(node) > 1000

/** The pattern with each opaque part widened to `t.any`: what can be tested without the user's code. */
export function outlineOf(node: Node): Node {
  if (!has(node, OPAQUE)) return node
  node.outline ??= widen(node)
  return node.outline
}

function widen(node: Node): Node {
  switch (node.kind) {
    case 'shape': {
      const fields = [...node.fields].map(([key, field]) => [key, outlineOf(field)] as const)
      return shape(fields, node.exact)
    }
    case 'tuple':
      return { kind: 'tuple', items: node.items.map(outlineOf), rest: node.rest && outlineOf(node.rest) }
    case 'container':
      return { kind: 'container', of: node.of, key: outlineOf(node.key), item: outlineOf(node.item) }
    case 'union':
    case 'and':
      return { kind: node.kind, members: node.members.map(outlineOf) }
    case 'optional':
      return { kind: 'optional', inner: outlineOf(node.inner) }
    case 'transform':
      return outlineOf(node.inner)
    default:
      // Always sound, also for a kind added later.
      return ANY
  }
}
