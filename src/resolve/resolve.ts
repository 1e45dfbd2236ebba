// The rules of resolution. Plans are recordings of this file at work, so there is no second copy of them.
import { remember } from '../base/values.js'
import { ANY, itemAt, type Node, takes, UNDEFINED } from '../pattern/node.js'
import { subset } from '../pattern/subset.js'
import { has, OPAQUE, outlineOf } from '../pattern/traits.js'
import type { Converter } from './conversion.js'
import type { Method } from './method.js'
import { advantage, compare, patternAt } from './rank.js'
import type { Table, Ties } from './table.js'

/** All that resolution may learn about a call. */
export interface Call {
  readonly count: number
  holds(index: number, node: Node): boolean
  passesGuard(match: Match): boolean
}

/** A method, with the conversion that each argument needs to reach it. */
export interface Match {
  readonly method: Method
  readonly converters: readonly (Converter | undefined)[]
}

export const direct = (method: Method): Match => ({ method, converters: [] })

export const costOf = ({ converters }: Match): number => converters.filter(Boolean).length

/**
 * The methods that nothing outranks: one is the winner, several are a tie, none is a miss.
 * `nearby` may leave out methods that cannot apply without a conversion.
 */
export function resolve(table: Table, call: Call, nearby = table.methods()): Match[] {
  return firstRound(table, call, nearby, (matches) => best(matches, call, table.ties))
}

/** The same, as if the table had no other methods. */
export const resolveAmong = (methods: readonly Method[], table: Table, call: Call): Match[] =>
  resolve({ ...table, methods: () => methods }, call)

/** Tries the methods as they are, then with one conversion, then with two, until `pick` finds some. */
export function firstRound(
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
    converters[index] = conversions.find(({ from, to }) => subset(to, node) && call.holds(index, from))
    if (!converters[index]) return undefined
  }
  return { method, converters }
}

/** Structure comes first, so a predicate runs only for a method that the call could reach. */
export const isApplicable = (match: Match, call: Call): boolean =>
  allHold(match, call, outlineOf) &&
  (!has(match.method.tuple, OPAQUE) || allHold(match, call, (node) => node)) &&
  (!match.method.guard || call.passesGuard(match))

function allHold({ method, converters }: Match, call: Call, part: (node: Node) => Node): boolean {
  for (let index = 0; index < call.count; index++) {
    if (!converters[index] && !call.holds(index, part(itemAt(method.tuple, index) ?? ANY))) return false
  }
  return true
}

/** Why `a` outranks `b` in this call, if it does. */
export function advantageIn(call: Call, a: Match, b: Match): string | number | undefined {
  const isUndefined = (index: number): boolean => call.holds(index, UNDEFINED)
  return advantage(a.method, b.method, call.count, (index) =>
    compare(patternAt(a.method, index, isUndefined), patternAt(b.method, index, isUndefined), true),
  )
}

/** The applicable matches that no applicable match outranks; with `ties`, only the one that it picks. */
export function best(matches: readonly Match[], call: Call, ties: Ties): Match[] {
  let winners: Match[] = []
  for (let left = matches; left.length && !winners.length; ) {
    const top = left.reduce((most, { method }) => Math.max(most, method.priority), Number.NEGATIVE_INFINITY)
    winners = unbeatenAmong(
      left.filter(({ method }) => method.priority === top),
      call,
      ties,
    )
    left = left.filter(({ method }) => method.priority < top)
  }
  return winners
}

const runsUserCode = ({ method }: Match): boolean => !!method.guard || has(method.tuple, OPAQUE)

function unbeatenAmong(peers: Match[], call: Call, ties: Ties): Match[] {
  // With `ties`, a method is tested only once it matters, which keeps plans small.
  const matches = ties ? peers : peers.filter((match) => allHold(match, call, outlineOf))
  if (matches.length < 2) return matches.filter((match) => isApplicable(match, call))
  const answers = new Map<Match, boolean>()
  const applies = (match: Match): boolean => remember(answers, match, () => isApplicable(match, call))
  const isBeaten = (match: Match, rivals: readonly Match[]): boolean =>
    rivals.some((rival) => rival !== match && advantageIn(call, rival, match) !== undefined && applies(rival))
  const structural = matches.filter((match) => !runsUserCode(match))
  const winners: Match[] = []
  for (const match of matches.sort((a, b) => preference(ties, a, b))) {
    // The user's code is not asked about a method that has already lost.
    if (runsUserCode(match) && (!allHold(match, call, outlineOf) || isBeaten(match, structural))) continue
    if (applies(match) && !isBeaten(match, winners) && !isBeaten(match, matches)) winners.push(match)
    if (ties && winners.length) break
  }
  return winners
}

/** The same rule as `best`, for attempts that each have their own arguments and are known to apply. */
export function unbeaten<T extends { readonly match: Match }>(
  attempts: readonly T[],
  outranks: (a: T, b: T) => boolean,
  ties: Ties,
): T[] {
  const winners = attempts.filter((attempt) => !attempts.some((rival) => rival !== attempt && outranks(rival, attempt)))
  return ties ? winners.sort((a, b) => preference(ties, a.match, b.match)).slice(0, 1) : winners
}

const preference = (ties: Ties, { method: a }: Match, { method: b }: Match): number =>
  ties === 'last' ? b.order - a.order : a.order - b.order
