// What the answers so far say about a value, so that a plan asks nothing that they settle.

import { isReference } from '../../base/values.js'
import { askerOf, type Node } from '../../pattern/node.js'
import { covers, excludes } from '../../pattern/subset.js'
import { has, OPAQUE } from '../../pattern/traits.js'

export interface Facts {
  readonly value: unknown
  /** Types, bounds and literals that it has. */
  holds: Node[]
  /** By `identityOf` the pattern. */
  readonly answers: Map<unknown, boolean>
  /** Answers that compiled code got before it handed the call over. */
  handed?: Map<unknown, boolean>
}

/** Two patterns with the same identity give the same answer. */
export const identityOf = (node: Node): unknown =>
  askerOf(node) ?? (node.kind === 'instance' ? node.of.prototype : node)

const OPPOSITES = { '>=': '<', '>': '<=', '<=': '>', '<': '>=' } as const

/** The answer, if what is known settles it. */
export function infer({ holds, value }: Facts, node: Node): boolean | undefined {
  if (!holds.length || has(node, OPAQUE)) return undefined
  // An object can be given any prototype, so its type says nothing certain about classes.
  if (isReference(value) && (node.kind !== 'type' || node.name === 'iterable')) return undefined
  return covers(node, holds) || (excludes(node, holds) ? false : undefined)
}

export function learn(facts: Facts, node: Node, answer: boolean): void {
  if (node.kind === 'bound' && node.on !== 'date') {
    const isComparable = facts.holds.some((fact) => fact.kind === 'bound' && fact.on === node.on)
    const fact: Node = answer
      ? node
      : { kind: 'bound', on: node.on, operator: OPPOSITES[node.operator], limit: node.limit }
    // A bound that had to be asked about is tighter than the one known, which it replaces.
    const others = facts.holds.filter((old) => old.kind !== 'bound' || old.operator[0] !== fact.operator[0])
    if (answer || isComparable) facts.holds = [...others, fact]
  } else if (answer && (node.kind === 'literal' || (node.kind === 'type' && node.name !== 'iterable'))) {
    facts.holds.push(node)
  }
}
