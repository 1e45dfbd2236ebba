// The order of a hook's handlers: priority, then `before` and `after`, then the narrower signature, then registration.

import { cached, isSame, remember } from '../base/values.js'
import { pathOf } from '../compile/index/keys.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import { MAX_ARGUMENTS } from '../compile/plan/steps.js'
import { type Node, takes } from '../pattern/node.js'
import { type Call, direct, type Match } from '../resolve/match.js'
import type { Method } from '../resolve/method.js'
import { advantage, compare, patternAt } from '../resolve/rank.js'
import { advantageIn, isApplicable } from '../resolve/resolve.js'
import type { Table } from '../resolve/table.js'
import { precedenceIn, refuseCycle } from './constraints.js'

/** Chooses among handlers that nothing else puts in order. They come in registration order. */
type Picker = (ready: readonly Method[]) => Method | undefined

function inOrder(table: Table, handlers: readonly Method[], pick: Picker): Method[] {
  const precedes = precedenceIn(table)
  let left = [...handlers].sort((a, b) => b.priority - a.priority || a.order - b.order)
  const ordered: Method[] = []
  for (let [first] = left; first; [first] = left) {
    const { priority } = first
    const peers = left.filter((method) => method.priority === priority)
    const ready = precedes ? peers.filter((method) => !peers.some((other) => precedes(other, method))) : peers
    // A parent's new handler can close a cycle in a child, which no registration could refuse.
    const next =
      pick(ready) ??
      ready[0] ??
      refuseCycle(
        peers.filter((method) => peers.some((other) => precedes?.(method, other))),
        table.name,
      )
    ordered.push(next)
    left = left.filter((method) => method !== next)
  }
  return ordered
}

/** Finds the narrower of some handlers. Each pair is compared once. */
function narrowerIn(
  beats: (a: Method, b: Method) => boolean,
): (method: Method, among: readonly Method[]) => Method | undefined {
  const known = cached((_method: Method) => new Map<Method, boolean>())
  return (method, among) =>
    among.find((rival) => rival !== method && remember(known(method), rival, () => beats(rival, method)))
}

/** The handlers, or the wraps, that apply to a call, in their order. */
export function applicableInOrder(table: Table, nearby: readonly Method[], call: Call): Match[] {
  const applicable = nearby.filter((method) => takes(method.tuple, call.count) && isApplicable(direct(method), call))
  const narrower = narrowerIn((a, b) => advantageIn(call, direct(a), direct(b)) !== undefined)
  return inOrder(table, applicable, (ready) => ready.find((method) => !narrower(method, ready))).map(direct)
}

/** A pipe's value changes on the way, so its handlers need one order for all values. */
export const turnsInPipe: (table: Snapshot) => (count: number) => ReadonlyMap<Method, number> = cached((table) => {
  const byCount = new Map<number, Map<Method, number>>()
  const keysOf = cached((method: Method) =>
    pathOf(method, table.places, false).filter((key) => !key.byClass && key.values.length === 1),
  )
  // Most pairs differ in a tag, which is much faster to see than that neither is inside the other.
  const differInTag = (a: Method, b: Method): boolean =>
    keysOf(a).some(({ place, values }) =>
      keysOf(b).some((key) => key.place === place && !isSame(key.values[0], values[0])),
    )
  return (count) =>
    remember(byCount, Math.min(count, MAX_ARGUMENTS), () => {
      const patternIn = (method: Method, index: number): Node => patternAt(method, index, () => false)
      const narrower = narrowerIn(
        (a, b) =>
          !differInTag(a, b) &&
          advantage(a, b, count, (index) => compare(patternIn(a, index), patternIn(b, index), true)) !== undefined,
      )
      // A narrower handler moves forward. Were the wider one held back, handlers that do not apply would reorder others.
      const narrowest: Picker = (ready) => {
        const passed = new Set<Method>()
        for (let next = ready.at(0); next && !passed.has(next); next = narrower(next, ready)) passed.add(next)
        return [...passed].at(-1)
      }
      const handlers = table.methods().filter(({ isWrap, tuple }) => !isWrap && takes(tuple, count))
      return new Map(inOrder(table, handlers, narrowest).map((method, turn) => [method, turn]))
    })
})
