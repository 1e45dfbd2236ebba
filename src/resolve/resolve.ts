// The six rules of docs/resolution.md. Plans are recordings of this file at work, so there is no second copy of them.

import { ANY, itemAt, takes, UNDEFINED } from '../pattern/node.js'
import { subset } from '../pattern/subset.js'
import { has, OPAQUE, outlineOf } from '../pattern/traits.js'
import type { Explanation } from '../types/reflection.js'
import { type Converter, converterInto } from './conversion.js'
import { allHold, type Call, costOf, direct, type Match } from './match.js'
import type { Method } from './method.js'
import { advantage, compare, patternAt } from './rank.js'
import { searchUnbeaten } from './search.js'
import type { Table, Ties } from './table.js'

/**
 * The methods that nothing outranks: one is the winner, several are a tie, none is a miss.
 * `nearby` may leave out methods that cannot apply without a conversion.
 */
export function resolve(table: Table, call: Call, nearby = table.methods()): Match[] {
  return withFewestConversions(table, call, nearby, (matches) => best(matches, call, table.ties))
}

/** Rules 1 to 4: the applicable matches that no applicable match outranks. */
export const best = (matches: readonly Match[], call: Call, ties: Ties): Match[] =>
  atHighestPriority(matches, (peers) =>
    searchUnbeaten(inPreferredOrder(peers, ties), call, {
      applies: (match) => isApplicable(match, call),
      beats: (a, b) => advantageIn(call, a, b) !== undefined,
      wantsOne: !!ties,
    }),
  )

/** Rule 1: the patterns match, and the guard agrees. Structure comes first, so that predicates run only if it fits. */
export const isApplicable = (match: Match, call: Call): boolean =>
  allHold(match, call, outlineOf) &&
  (!has(match.method.tuple, OPAQUE) || allHold(match, call)) &&
  (!match.method.guard || call.passesGuard(match))

/** Rule 2: only the highest priority at which `pick` finds any. */
function atHighestPriority(matches: readonly Match[], pick: (peers: Match[]) => Match[]): Match[] {
  let picked: Match[] = []
  for (let left = matches; left.length && !picked.length; ) {
    const top = left.reduce((most, { method }) => Math.max(most, method.priority), Number.NEGATIVE_INFINITY)
    picked = pick(left.filter(({ method }) => method.priority === top))
    left = left.filter(({ method }) => method.priority < top)
  }
  return picked
}

/** Rule 3: why `a` beats `b` in this call, if it does. */
export function advantageIn(call: Call, a: Match, b: Match): string | number | undefined {
  const isUndefined = (index: number): boolean => call.holds(index, UNDEFINED)
  return advantage(a.method, b.method, call.count, (index) =>
    compare(patternAt(a.method, index, isUndefined), patternAt(b.method, index, isUndefined), true),
  )
}

/** Rule 4: with `ties`, the first of these that none beats is the winner. */
export const inPreferredOrder = <T extends { readonly method: Method }>(matches: T[], ties: Ties): T[] =>
  matches.sort(({ method: a }, { method: b }) => (ties === 'last' ? b.order - a.order : a.order - b.order))

/** Rule 5: the methods as they are, then with one conversion, then with two, until `pick` finds some. */
function withFewestConversions(
  table: Table,
  call: Call,
  nearby: readonly Method[],
  pick: (matches: Match[]) => Match[],
): Match[] {
  const takesCall = ({ tuple }: Method): boolean => takes(tuple, call.count)
  let picked = pick(nearby.filter(takesCall).map(direct))
  if (picked.length || !table.conversions.length) return picked
  const matches = table.methods().flatMap((method) => (takesCall(method) && converted(method, table, call)) || [])
  for (let cost = 1; cost <= call.count && !picked.length; cost++) {
    picked = pick(matches.filter((match) => costOf(match) === cost))
  }
  return picked
}

function converted(method: Method, { conversions }: Table, call: Call): Match | undefined {
  const converters: (Converter | undefined)[] = []
  for (let index = 0; index < call.count; index++) {
    const node = itemAt(method.tuple, index) ?? ANY
    if (call.holds(index, node)) continue
    const converter = conversions.find(({ from, to }) => subset(to, node) && call.holds(index, from))
    if (!converter) return undefined
    converters[index] = converterInto(node, converter)
  }
  return { method, converters }
}

/** Rules 4 and 6: several winners are an error; with none comes the fallback, then an error. */
export const conclusionOf = ({ fallback }: Table, winners: readonly Match[]): Explanation['outcome'] =>
  winners[1] ? 'ambiguous' : winners[0] ? 'method' : fallback ? 'fallback' : 'no match'

/** Rules 1 and 5 alone, for what runs or explains more than the winner. */
export const everyApplicable = (table: Table, call: Call, nearby = table.methods()): Match[] =>
  withFewestConversions(table, call, nearby, (matches) => matches.filter((match) => isApplicable(match, call)))
