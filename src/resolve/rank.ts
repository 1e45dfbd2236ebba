import { ANY, asDeclared, isRequired, itemAt, type Node, whenGiven } from '../pattern/node.js'
import { subset } from '../pattern/subset.js'
import type { Method } from './method.js'

/** -1: the first is narrower. 1: the second is. 0: they are equal. NaN: neither is inside the other. */
export type Order = number

/** Compares two patterns. `bothMatched` is as for `subset`, and decides only what structure leaves open. */
export function compare(a: Node, b: Node, bothMatched: boolean): Order {
  const isInside = subset(a, b)
  const isAround = subset(b, a)
  if (isInside || isAround) return +isAround - +isInside
  if (!bothMatched) return Number.NaN
  return +subset(b, a, true) - +subset(a, b, true) || Number.NaN
}

/** A method's pattern for one argument. An optional one includes `undefined` only if that is what came. */
export function patternAt(method: Method, index: number, isUndefined: (index: number) => boolean): Node {
  const node = asDeclared(itemAt(method.tuple, index) ?? ANY)
  return isRequired(node) || !isUndefined(index) ? whenGiven(node) : node
}

/** What ranks methods whose patterns are all equal, most important first. Lower wins. */
const tieBreakers: readonly (readonly [reason: string, rank: (method: Method) => number])[] = [
  ['by its guard', ({ guard }) => (guard ? 0 : 1)],
  ['as a wrap', ({ isWrap }) => (isWrap ? 0 : 1)],
  ['by arity', ({ tuple }) => (tuple.rest ? 2 : tuple.items.every(isRequired) ? 0 : 1)],
]

/**
 * Why `a` outranks `b` in a call of `count` arguments: a rule's name, or the first position at which it is
 * narrower. Nothing if it does not.
 */
export function advantage(
  a: Method,
  b: Method,
  count: number,
  orderAt: (index: number) => Order,
): string | number | undefined {
  if (a.priority !== b.priority) return a.priority > b.priority ? 'by priority' : undefined
  let narrowerAt: number | undefined
  for (let index = 0; index < count; index++) {
    const order = orderAt(index)
    if (!(order <= 0)) return undefined
    if (order < 0) narrowerAt ??= index
  }
  if (narrowerAt !== undefined) return narrowerAt
  const decisive = tieBreakers.find(([, rank]) => rank(a) !== rank(b))
  return decisive && decisive[1](a) < decisive[1](b) ? decisive[0] : undefined
}
