// What a pattern does once its `t.lazy` parts are looked into. That must wait for a call, when they can be built.

import { cached, remember } from '../base/values.js'
import { askerOf, childrenOf, type Node, opened } from './node.js'
import { tagsOf } from './tags.js'
import { ASKS, has, LAZY, PREPARED, SECRET, traitsOf } from './traits.js'

/** A pattern that builds new ones at each level has no end. */
const MAX_LAZIES = 1000

/** Every pattern inside this one, itself included. Nothing if they cannot all be known. */
export const partsWithin: (root: Node) => ReadonlySet<Node> | undefined = cached((root) => {
  const parts = new Set([root])
  let lazies = 0
  for (const node of parts) {
    for (const child of childrenOf(node)) parts.add(child)
    if (node.kind !== 'lazy') continue
    const inner = ++lazies < MAX_LAZIES && opened(node)
    if (!inner) return undefined
    parts.add(inner)
  }
  return parts
})

const traitsWithin: (root: Node) => number = cached((root) => {
  const parts = partsWithin(root)
  return parts ? [...parts].reduce((traits, part) => traits | traitsOf(part), 0) : ~SECRET
})

/** `has`, looking through `t.lazy`. */
export const reaches = (node: Node, trait: number): boolean =>
  has(node, trait) || (has(node, LAZY) && (traitsWithin(node) & trait) !== 0)

/** Whether matching one value against each of these could put the same question to the user's code twice. */
export function shareAskers(nodes: readonly Node[]): boolean {
  const asking = nodes.filter((node) => reaches(node, ASKS))
  if (asking.length < 2) return false
  const owners = new Map<unknown, number>()
  return asking.some((node, index) => {
    const parts = partsWithin(node)
    return !parts || [...parts].some((part) => askerOf(part) && remember(owners, askerOf(part), () => index) !== index)
  })
}

function repeatsQuestions(node: Node): boolean {
  if (node.kind === 'and') return shareAskers(node.members)
  if (node.kind !== 'union' || !reaches(node, ASKS)) return false
  // A union is matched a second time to find the member that prepares the value.
  return reaches(node, PREPARED) || [...(tagsOf(node)?.members.values() ?? [node.members])].some(shareAskers)
}

/** Whether only a memo that remembers can keep the user's code from running twice for a value. */
export const asksTwice: (root: Node) => boolean = cached(
  (root) =>
    reaches(root, ASKS) && [...(partsWithin(root) ?? [undefined])].some((part) => !part || repeatsQuestions(part)),
)
