import { isObject } from '../../base/values.js'
import { matches } from '../../pattern/match.js'
import { isYes, Memo } from '../../pattern/memo.js'
import type { Node, NodeOf, TypeName } from '../../pattern/node.js'

type Tester = (value: unknown) => boolean

// Each is written out, since a `typeof` compared with a variable is a slow one.
const byType: Partial<Record<TypeName, Tester>> = {
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  integer: Number.isInteger,
  object: isObject,
}

const byOperator: Record<NodeOf<'bound'>['operator'], (limit: number) => Tester> = {
  '>=': (limit) => (value) => typeof value === 'number' && value >= limit,
  '>': (limit) => (value) => typeof value === 'number' && value > limit,
  '<=': (limit) => (value) => typeof value === 'number' && value <= limit,
  '<': (limit) => (value) => typeof value === 'number' && value < limit,
}

export const isValue = (wanted: unknown): Tester => (Number.isNaN(wanted) ? Number.isNaN : (value) => value === wanted)

// `isPrototypeOf` says no to a primitive, whatever its declaration asks for.
export const inheritsFrom =
  (prototype: unknown): Tester =>
  (value) =>
    Object.prototype.isPrototypeOf.call(prototype, value as object)

/** A closure for `matches(node, value)`, faster for the common kinds. Parts that need a memo never come here. */
export function testerOf(node: Node, functionName: string): Tester {
  const part = (inner: Node): Tester => testerOf(inner, functionName)
  if (node.kind === 'literal') return isValue(node.value)
  if (node.kind === 'instance') return (value) => value instanceof node.of
  if (node.kind === 'bound' && node.on === 'number') return byOperator[node.operator](Number(node.limit))
  if (node.kind === 'predicate') {
    const { test } = node
    return (value) => isYes(test(value), functionName)
  }
  if (node.kind === 'optional') {
    const inner = part(node.inner)
    return (value) => value === undefined || inner(value)
  }
  if (node.kind === 'union' && node.members.every((member) => member.kind === 'literal')) {
    const values = node.members.map(({ value }) => value)
    if (values.length <= 8) return (value) => values.includes(value)
    const set = new Set(values)
    return (value) => set.has(value)
  }
  if ((node.kind === 'and' || node.kind === 'union') && node.members.length < 4) {
    const isAll = node.kind === 'and'
    const [first = () => isAll, second = () => isAll, third = () => isAll] = node.members.map(part)
    return isAll
      ? (value) => first(value) && second(value) && third(value)
      : (value) => first(value) || second(value) || third(value)
  }
  const memo = new Memo(functionName)
  return (node.kind === 'type' && byType[node.name]) || ((value) => matches(node, value, memo))
}
