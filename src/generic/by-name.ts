import { didYouMean, show, tidy } from '../base/show.js'
import { type Fields, isArray, isObject, remember } from '../base/values.js'
import { unplanned } from '../compile/plan.js'
import type { Runner } from '../compile/runner.js'
import { restricted } from '../compile/snapshot.js'
import { Memo } from '../pattern/memo.js'
import type { Node } from '../pattern/node.js'
import { problem } from '../pattern/problems.js'
import { actualCall } from '../resolve/call.js'
import { ambiguous, type Fault, type Miss, missOf, noMatch } from '../resolve/diagnose.js'
import type { Method } from '../resolve/method.js'
import { advantage, compare, patternAt } from '../resolve/rank.js'
import { costOf, type Match, resolve, unbeaten } from '../resolve/resolve.js'
import type { Table } from '../resolve/table.js'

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

/** Where a method takes the argument that `other` takes at `index`. */
const positionIn = (method: Method, other: Method, index: number): number => {
  const name = other.names[index]
  return name && method.names.includes(name) ? method.names.indexOf(name) : index
}

export const unknownNames = ({ names }: Method, keys: readonly string[]): Fault[][] =>
  keys
    .filter((name) => !names.includes(name))
    .map((name) => [
      { index: -1, name, ...problem('extra', 'no such parameter', show(name), [], didYouMean(name, names)) },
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
export function callByName(runner: Runner, receiver: unknown, values: unknown): unknown {
  const { snapshot } = runner
  const { name, fallback } = snapshot
  if (!isObject(values)) throw noMatch(snapshot, [values], [], `${name}.byName takes an object, so ${show(values)}`)
  const keys = Object.keys(values)
  const valueNamed = (key: string): unknown => (Object.hasOwn(values, key) ? values[key] : undefined)
  const methods = snapshot.methods()
  const layouts = new Map<string, Method>()
  for (const method of methods) {
    if (keys.every((key) => method.names.includes(key)))
      remember(layouts, `${keys.map((key) => method.names.indexOf(key))}${!method.tuple.rest}`, () => method)
  }
  const attempts: Attempt[] = []
  const memo = new Memo(name)
  for (const layout of layouts.values()) {
    const args = arrange(layout, valueNamed)
    const fits = (method: Method): boolean => fitsLayout(method, layout, args)
    if (layouts.size === 1 && methods.every(fits)) return snapshot.self.apply(receiver, args)
    for (const match of resolve(restricted(snapshot, fits), actualCall(receiver, args, memo))) {
      const isRepeat = attempts.some(
        (other) => other.match.method === match.method && other.args.every((arg, index) => Object.is(arg, args[index])),
      )
      if (!isRepeat) attempts.push({ layout, args, match })
    }
  }
  const [winner, tie] = bestAttempts(attempts, snapshot)
  if (winner && !tie) return runner.finish(unplanned([winner.match], winner.args), receiver, winner.args, memo)
  if (winner) throw ambiguous(snapshot, winner.args, [...new Set(attempts.map(({ match }) => match.method))])
  const [layout] = layouts.values()
  if (layout && fallback) return fallback.apply(receiver, arrange(layout, valueNamed))
  throw noMatch(snapshot, [values], missesOf(snapshot, values, valueNamed, memo), describeNamedCall(snapshot, keys))
}

export const bestAttempts = (attempts: readonly Attempt[], { ties }: Table): Attempt[] =>
  unbeaten(attempts, outranks, ({ match }) => match.method, ties)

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
  return table.methods().map((method) => {
    const unknown = unknownNames(method, Object.keys(values))
    const { faults } = missOf(method, table, arrange(method, valueNamed), memo, !unknown.length)
    return { method, faults: [...unknown, ...faults] }
  })
}
