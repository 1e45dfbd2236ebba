// What resolution works with: a call that answers questions, and the methods that might take it.
import { ANY, itemAt, type Node } from '../pattern/node.js'
import type { Converter } from './conversion.js'
import type { Method } from './method.js'

/** All that resolution may learn about a call. */
export interface Call {
  readonly count: number
  holds(index: number, node: Node): boolean
  /** Asks about every argument from `start` on at once, where the answers need not be recorded. */
  readonly holdFrom?: ((start: number, node: Node) => boolean) | undefined
  /** `slots` picks the guard's arguments out of the call's values, where they are not the same. */
  passesGuard(match: Match, slots?: Slots): boolean
}

/** For each argument, its position among a call's values. */
export type Slots = readonly number[]

/** A method, with the conversion that each argument needs to reach it. */
export interface Match {
  readonly method: Method
  readonly converters: readonly (Converter | undefined)[]
}

export const direct = (method: Method): Match => ({ method, converters: [] })

export const costOf = ({ converters }: Match): number => converters.filter(Boolean).length

/** Some of a call's values, as a call of their own. */
export const viewOf = (call: Call, slots: Slots): Call => ({
  count: slots.length,
  holds: (index, node) => call.holds(slots[index] ?? 0, node),
  passesGuard: (match) => call.passesGuard(match, slots),
})

/** Whether every argument that is not converted matches its pattern, or the `part` of it that is asked for. */
export function allHold({ method, converters }: Match, call: Call, part?: (node: Node) => Node): boolean {
  for (let index = 0; index < call.count; index++) {
    const node = itemAt(method.tuple, index) ?? ANY
    const isRest = index === method.tuple.items.length && !converters.length
    if (isRest && call.holdFrom) return call.holdFrom(index, part ? part(node) : node)
    if (!converters[index] && !call.holds(index, part ? part(node) : node)) return false
  }
  return true
}
