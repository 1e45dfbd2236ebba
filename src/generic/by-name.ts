import { didYouMean, show, tidy } from '../base/show.js'
import { type Fields, isArray, isObject, isSameList, remember } from '../base/values.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import { Memo } from '../pattern/memo.js'
import type { Node } from '../pattern/node.js'
import { problem } from '../pattern/problems.js'
import { actualCall } from '../resolve/call.js'
import { ambiguous, type Fault, type Miss, missOf, noMatch, WRONG_ARITY } from '../resolve/diagnose.js'
import type { Method } from '../resolve/method.js'
import { advantage, compare, patternAt } from '../resolve/rank.js'
import { costOf, type Match, resolveAmong, unbeaten } from '../resolve/resolve.js'
import type { Table } from '../resolve/table.js'
import { runChosen } from './chosen-call.js'

/** The arguments that a method would get from values given by name. */
function arrange({ names, tuple }: Method, valueNamed: (name: string) => unknown): unknown[] {
  const args = names.map((name) => name && valueNamed(name))
  const rest = tuple.rest && args.pop()
  if (rest !== undefined) return args.concat(isArray(rest) ? Array.from(rest) : [rest])
  return trimmed(args)
}

/** Drops absent arguments from the end, down to the first `keep`. */
export function trimmed(args: unknown[], keep = 0): unknown[] {
  while (args.length > keep && args.at(-1) === undefined) args.pop()
  return args
}

/** Whether a method could take arguments laid out for `layout`: it gives none of them another name. */
export const fitsLayout = ({ names }: Method, layout: Method, args: readonly unknown[]): boolean =>
  names.every((name, index) => !name || args[index] === undefined || name === (layout.names[index] ?? name))

export const hasNames = ({ names }: Method, keys: readonly string[]): boolean =>
  keys.every((key) => names.includes(key))

/** Whether only wraps have these names, and so stand in for methods that have others. */
export const areAliases = (table: Table, keys: readonly string[]): boolean =>
  table.methods().every((method) => method.isWrap || !hasNames(method, keys))

/** A wrap with no names takes values under any, so it is never why a call by name fails. */
export const answersToNames = ({ isWrap, names }: Method): boolean => !isWrap || names.some(Boolean)

/** Where a method takes the argument that `other` takes at `index`. */
const positionIn = (method: Method, other: Method, index: number): number => {
  const name = other.names[index]
  return name && method.names.includes(name) ? method.names.indexOf(name) : index
}

export const unknownNames = ({ names }: Method, keys: readonly string[]): Fault[][] =>
  keys
    .filter((name) => !names.includes(name))
    .map((name) => [
      {
        index: -1,
        name,
        ...problem('extra', 'no such parameter', show(name), [], didYouMean(name, names), WRONG_ARITY),
      },
    ])

export const describeNamedCall = ({ name }: Table, keys: readonly string[]): string =>
  `${tidy(name)}({ ${tidy(keys.join(', '))} })`

/** A method that applies to the arguments as one signature lays them out. */
export interface Attempt {
  readonly layout: Method
  readonly args: unknown[]
  readonly match: Match
  /** For arguments read from text: how loose each reading was. It counts before the patterns do. */
  readonly ranks?: readonly number[]
}

/** Lays the values out as each signature asks, resolves each layout, and runs the best of their winners. */
export function callByName(snapshot: Snapshot, receiver: unknown, values: unknown): unknown {
  const { name, fallback } = snapshot
  if (!isObject(values)) throw noMatch(snapshot, [values], [], `${name}.byName takes an object, so ${show(values)}`)
  const keys = Object.keys(values)
  if (!keys.length) return snapshot.self.call(receiver)
  const valueNamed = (key: string): unknown => (Object.hasOwn(values, key) ? values[key] : undefined)
  const methods = snapshot.methods()
  const layouts = new Map<string, Method>()
  for (const method of methods) {
    if (hasNames(method, keys))
      remember(layouts, `${keys.map((key) => method.names.indexOf(key))}${!method.tuple.rest}`, () => method)
  }
  const attempts: Attempt[] = []
  const memo = new Memo(name)
  for (const layout of layouts.values()) {
    const args = arrange(layout, valueNamed)
    const fitting = methods.filter((method) => fitsLayout(method, layout, args))
    if (layouts.size === 1 && fitting.length === methods.length) return snapshot.self.apply(receiver, args)
    // A wrap that leaves the order open would win in every layout, so it gets its turn once one is chosen.
    const rivals = fitting.filter((method) => !method.isWrap || hasNames(method, keys))
    for (const match of resolveAmong(rivals, snapshot, actualCall(receiver, args, memo))) {
      const isRepeat = attempts.some((other) => other.match.method === match.method && isSameList(other.args, args))
      if (!isRepeat) attempts.push({ layout, args, match })
    }
  }
  const [winner, tie] = bestAttempts(attempts, snapshot)
  if (tie) throw ambiguous(snapshot, tie.args, [...new Set(attempts.map(({ match }) => match.method))])
  const fail = (table: Table): never => {
    throw noMatch(table, [values], missesOf(table, values, valueNamed, memo), describeNamedCall(table, keys))
  }
  const [first] = layouts.values()
  const layout = winner?.layout ?? first ?? fail(snapshot)
  const args = winner?.args ?? arrange(layout, valueNamed)
  const isAlias = !!winner?.match.method.isWrap && areAliases(snapshot, keys)
  const allows = (method: Method): boolean => isAlias || fitsLayout(method, layout, args)
  const otherwise = (table: Table): unknown => (fallback ? fallback.apply(receiver, args) : fail(table))
  return runChosen(snapshot, { receiver, args, allows, otherwise }, memo)
}

export const bestAttempts = (attempts: readonly Attempt[], { ties }: Table): Attempt[] =>
  unbeaten(attempts, outranks, ties)

function outranks(a: Attempt, b: Attempt): boolean {
  const cost = costOf(a.match) - costOf(b.match)
  const patternIn = ({ match, args }: Attempt, index: number): Node =>
    patternAt(match.method, index, () => args[index] === undefined)
  const orderAt = (index: number): number => {
    const other = positionIn(b.layout, a.layout, index)
    if (a.args[index] === undefined || b.args[other] === undefined) return 0
    return (a.ranks?.[index] ?? 0) - (b.ranks?.[other] ?? 0) || compare(patternIn(a, index), patternIn(b, other), true)
  }
  return cost ? cost < 0 : advantage(a.match.method, b.match.method, a.args.length, orderAt) !== undefined
}

function missesOf(table: Table, values: Fields, valueNamed: (name: string) => unknown, memo: Memo): Miss[] {
  return table
    .methods()
    .filter(answersToNames)
    .map((method) => {
      const unknown = unknownNames(method, Object.keys(values))
      const { faults } = missOf(method, table, arrange(method, valueNamed), memo, !unknown.length)
      return { method, faults: [...unknown, ...faults] }
    })
}
