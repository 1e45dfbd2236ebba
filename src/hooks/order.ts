// The order of a hook's handlers: priority, then `before` and `after`, then the narrower signature, then registration.

import { beatsWhenGiven } from '../compile/loop.js'
import { ANY } from '../kernel/kinds/any.js'
import { takes } from '../kernel/pattern/node.js'
import { haveOtherTags } from '../kernel/pattern/subset.js'
import type { Call } from '../kernel/rules/method.js'
import { advantageIn } from '../kernel/rules/resolve.js'
import { isApplicable } from '../kernel/rules/search.js'
import { direct } from '../resolve/call.js'
import type { Method } from '../resolve/method.js'
import { Order } from '../resolve/order.js'
import type { Table } from '../resolve/table.js'
import { constraintsIn } from './constraints.js'
import type { Mode } from './mode.js'

export const orderAmong = (
  table: Table,
  { ranks }: Mode,
  methods: readonly Method[],
  beats: (a: Method, b: Method) => boolean,
): Order => new Order(methods, ranks ? beats : undefined, constraintsIn(table))

/** The handlers, or the wraps, that apply to a call, in their order. */
export function applicableInOrder(table: Table, mode: Mode, nearby: readonly Method[], call: Call): readonly Method[] {
  const applicable = nearby.filter((method) => takes(method.tuple, call.count) && isApplicable(direct(method), call))
  if (applicable.length < 2) return applicable
  return orderAmong(table, mode, applicable, (a, b) => advantageIn(call, direct(a), direct(b)) !== undefined).arranged()
}

/** Handlers in one order for all calls of some length. A pipe needs that, since its value changes on the way. */
export function fixedOrder(table: Table, mode: Mode, count: number): readonly Method[] {
  const handlers = table.methods().filter(({ isWrap, tuple }) => !isWrap && takes(tuple, count))
  const beats = beatsWhenGiven(count)
  // Most pairs differ in a tag, which is much faster to see than that neither is inside the other.
  const differInTag = (a: Method, b: Method): boolean =>
    a.tuple.items.some((node, index) => index < count && haveOtherTags(node, b.tuple.items[index] ?? ANY))
  return orderAmong(table, mode, handlers, (a, b) => !differInTag(a, b) && beats(a, b)).arranged(
    mode.combine === 'pipe',
  )
}
