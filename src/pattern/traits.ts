import { ANY, childrenOf, isOrdinary, type Node, shape } from './node.js'

/** Matching may run the user's code. */
export const OPAQUE = 1
/** The implementation may get something other than what the caller passed. */
export const PREPARED = 2
/** The user's code is reached in a way that only a per-call memo can keep from running twice. */
export const MEMOIZED = 4

export const has = (node: Node, trait: number): boolean => (traitsOf(node) & trait) !== 0

function traitsOf(node: Node): number {
  if (node.traits === undefined) {
    const { kind } = node
    let traits = 0
    for (const child of childrenOf(node)) traits |= traitsOf(child)
    if (kind === 'schema' || kind === 'lazy') traits = OPAQUE | PREPARED | MEMOIZED
    if (kind === 'predicate' || (kind === 'instance' && !isOrdinary(node.of))) traits = OPAQUE
    if (kind === 'transform' || (kind === 'optional' && node.preset)) traits |= PREPARED
    // A union is matched a second time to find the member that prepares the value.
    const repeats = kind === 'container' || kind === 'tuple' || (kind === 'union' && traits & PREPARED)
    node.traits = repeats && traits & OPAQUE ? traits | MEMOIZED : traits
  }
  return node.traits
}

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
