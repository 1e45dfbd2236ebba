// The goal of a call by name or with text: which order and reading of the input wins. `runWinner` does the rest.

import { isSameList, remember } from '../../base/values.js'
import { type Narrowing, resolveSlots, runFallback, runWinner, throwTie } from '../../compile/goals.js'
import { restricted, type Snapshot } from '../../compile/index/snapshot.js'
import type { Decision, IndexedCall } from '../../compile/plan/goal.js'
import { ANY, itemAt, literal, type Node, UNDEFINED } from '../../pattern/node.js'
import { type Call, costOf, type Match, type Slots } from '../../resolve/match.js'
import type { Method } from '../../resolve/method.js'
import { advantage, compare, patternAt } from '../../resolve/rank.js'
import { inPreferredOrder } from '../../resolve/resolve.js'
import { Presence } from './form.js'
import { GAP, hasNames, lineUp } from './line-up.js'
import { lengthFor, RANKS, UNREADABLE, wouldCoerceAbsence } from './reader.js'
import { throwRefusal } from './refusal.js'
import type { Contender, Route } from './route.js'

/** How well some input fits a table. */
export enum Fit {
  None,
  /** Only a wrap takes it, and may pass it on to nothing. */
  WrapOnly,
  Fallback,
  Full,
}

export interface Choice extends Decision {
  readonly fit: Fit
}

/** A contender that applies. */
interface Attempt extends Contender {
  readonly slots: Slots
  readonly match: Match
}

const IS_UNREADABLE = literal(UNREADABLE)

export function choose(route: Route, call: IndexedCall): Choice {
  const { table, reader, keys, contenders } = route
  const [first] = contenders
  const fitting = (decision: Decision, fit = Fit.Full): Choice => ({ ...decision, fit })
  if (reader.isVerbatim && first && isPlainCall(route, call))
    return fitting(runWinner(table, call, argumentsOf(route, call, first)))

  // A wrap over `t.any` would take text unread, and one with no names would win in every order. So wraps wait.
  const roundOf = ({ method }: Contender): number =>
    !method.isWrap ? 0 : !hasNames(method, keys) ? 2 : +!reader.isVerbatim
  let attempts: Attempt[] = []
  for (let round = 0; round < 3 && !attempts.length; round++) {
    attempts = attemptsAmong(
      route,
      call,
      contenders.filter((contender) => roundOf(contender) === round),
    )
  }
  const unbeaten = attempts.filter(
    (attempt) => !attempts.some((rival) => rival !== attempt && outranks(route, call, rival, attempt)),
  )
  const winners = inPreferredOrder(unbeaten, table.ties).slice(0, table.ties && 1)
  const [winner, tie] = winners
  const fallback = route.unread && runFallback(table, route.unread)
  const refusing = (rest: Snapshot): Decision =>
    fallback ?? throwRefusal(route, rest, tie ? winners.map(({ method }) => method) : [])
  const isUnclear = (attempt: Attempt): boolean =>
    attempt.steps.some((_, index) => reader.isUnclear(rankAt(route, call, attempt, index)))
  if (tie && !winners.some(isUnclear))
    return fitting(
      throwTie(
        table,
        winners.map(({ match }) => match),
        tie.slots,
      ),
    )
  if (tie || !winner) return fitting(refusing(table), fallback ? Fit.Fallback : Fit.None)

  const { method, slots, fits } = winner
  if (method.isWrap) {
    const keeps = passesOnTo(route, call, winner)
    return fitting(
      runWinner(table, call, slots, { keeps, otherwise: refusing }),
      fallback ? Fit.Fallback : Fit.WrapOnly,
    )
  }
  const anyFitting: Narrowing = { keeps: fits, otherwise: refusing }
  const onlyWinner: Narrowing = {
    keeps: (other) => other === method || (other.isWrap && fits(other)),
    // A wrap has changed a value in place, so that the winner no longer takes it.
    otherwise: (rest, passed) => runWinner(rest, passed, slots, anyFitting),
  }
  return fitting(runWinner(table, call, slots, reader.isVerbatim ? anyFitting : onlyWinner))
}

/** Whether the names rule nothing out, so that the call is the positional one, errors included. */
function isPlainCall(route: Route, call: Call): boolean {
  const lists = new Set(route.contenders.map((contender) => argumentsOf(route, call, contender)))
  return lists.size === 1 && !lists.has(undefined) && route.contenders.length === route.table.methods().length
}

/** The columns that a contender would get, or nothing if it cannot have them. */
function argumentsOf(route: Route, call: Call, contender: Contender): Slots | undefined {
  const { method, lineup, steps } = contender
  const all = route.slotsOf(contender)
  const presenceAt = (index: number): Presence | undefined => route.fields[lineup[index] ?? GAP]?.presence
  const isAbsent = (index: number): boolean => {
    const presence = presenceAt(index)
    const mayBeBlank = steps[index] && (presence === Presence.Blank || presence === Presence.Item)
    return !presence || (!!mayBeBlank && call.holds(all[index] ?? 0, UNDEFINED))
  }
  const isImpossible = (slot: number, index: number): boolean =>
    (wouldCoerceAbsence(itemAt(method.tuple, index) ?? ANY) && isAbsent(index)) ||
    (!!steps[index] && (presenceAt(index) ?? 0) >= Presence.Data && call.holds(slot, IS_UNREADABLE))
  return all.some(isImpossible) ? undefined : route.slotsOf(contender, lengthFor(method.tuple, lineup.length, isAbsent))
}

/** The best of each group of contenders that get the same arguments, with no method twice. */
function attemptsAmong(route: Route, call: IndexedCall, contenders: readonly Contender[]): Attempt[] {
  const groups = new Map<Slots, Map<Method, Contender>>()
  for (const contender of contenders) {
    const slots = argumentsOf(route, call, contender)
    if (slots) remember(groups, slots, () => new Map()).set(contender.method, contender)
  }
  const attempts = new Map<Method, Attempt>()
  for (const [slots, group] of groups) {
    const table = restricted(route.table, (method) => group.has(method))
    // Registration order may only settle what is left once the groups have been compared.
    for (const match of resolveSlots(groups.size > 1 ? { ...table, ties: undefined } : table, call, slots)) {
      const contender = group.get(match.method)
      // A method that applies in several orders takes its own.
      const isKept =
        contender && (!attempts.has(match.method) || isSameList(contender.lineup, lineUp(match.method, route.fields)))
      if (isKept) attempts.set(match.method, { ...contender, slots, match })
    }
  }
  return [...attempts.values()]
}

/** Rules 2, 3 and 5 across groups: arguments are paired by the field that they came from. */
function outranks(route: Route, call: Call, a: Attempt, b: Attempt): boolean {
  if (a.slots === b.slots) return false
  const cost = costOf(a.match) - costOf(b.match)
  const isAbsent = ({ slots }: Attempt, index: number): boolean =>
    slots[index] === undefined || call.holds(slots[index], UNDEFINED)
  const patternIn = ({ method }: Attempt, index: number): Node => patternAt(method, index, () => false)
  const orderAt = (index: number): number => {
    const field = a.lineup[index] ?? GAP
    const other = b.lineup[index] === field ? index : b.lineup.indexOf(field)
    if (isAbsent(a, index) || isAbsent(b, other)) return 0
    return (
      rankAt(route, call, a, index) - rankAt(route, call, b, other) ||
      compare(patternIn(a, index), patternIn(b, other), true)
    )
  }
  return cost ? cost < 0 : advantage(a.method, b.method, a.slots.length, orderAt) !== undefined
}

/** A plan learns only from questions, so a rank that depends on the input is found by halving. */
function rankAt(route: Route, call: Call, { steps, lineup }: Attempt, index: number): number {
  const rank = steps[index]?.rank ?? 0
  if (typeof rank === 'number') return rank
  const column = route.columnOf(lineup[index] ?? GAP, rank)
  let limit = 0
  for (let half = RANKS / 2; half >= 1; half /= 2) {
    if (call.holds(column, { kind: 'bound', on: 'number', operator: '>=', limit: limit + half })) limit += half
  }
  return limit
}

/** The methods that may get a wrap's arguments, when no method took the input itself. */
function passesOnTo(route: Route, call: Call, wrap: Attempt): Narrowing['keeps'] {
  const { table, keys, contenders, fields } = route
  // A wrap that alone has these names stands in for methods that have others.
  const isAlias =
    hasNames(wrap.method, keys) && table.methods().every((method) => method.isWrap || !hasNames(method, keys))
  // Blank text that a method reads as absent must not reach it through a conversion.
  const lacksValue = (contender: Contender): boolean =>
    route.slotsOf(contender).some((slot, index) => {
      const isBlank = fields[contender.lineup[index] ?? GAP]?.presence === Presence.Blank
      return isBlank && call.holds(slot, UNDEFINED) && !call.holds(wrap.slots[index] ?? slot, UNDEFINED)
    })
  const barred = new Set(contenders.filter(lacksValue).map(({ method }) => method))
  return (method) => (isAlias || wrap.fits(method)) && !barred.has(method)
}
