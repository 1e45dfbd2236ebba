import { isSameList } from '../base/values.js'
import { below, type Snapshot } from '../compile/index/snapshot.js'
import { unplanned } from '../compile/plan/steps.js'
import { runnerFor } from '../compile/runner.js'
import { Memo } from '../pattern/memo.js'
import { actualCall, finalArguments } from '../resolve/call.js'
import type { Method } from '../resolve/method.js'
import { resolveAmong } from '../resolve/resolve.js'

/** A call for which names or text have ruled methods out, as its values alone would not. */
export interface ChosenCall {
  readonly receiver: unknown
  readonly args: unknown[]
  allows(method: Method): boolean
  /** Runs when no allowed method applies in what is left of the table. */
  otherwise(table: Snapshot): unknown
}

/** Runs a call by its values alone. */
export const runPlainly = (table: Snapshot, receiver: unknown, args: unknown[]): unknown =>
  runnerFor(table).interpret.apply(receiver, args)

/** The choice holds for as long as wraps pass the same arguments on. Other arguments make a call like any other. */
export function runChosen(table: Snapshot, call: ChosenCall, memo = new Memo(table.name)): unknown {
  const { receiver, args } = call
  const winners = resolveAmong(table.methods().filter(call.allows), table, actualCall(receiver, args, memo))
  const [winner, tie] = winners
  if (!winner) return call.otherwise(table)
  if (tie || !winner.method.isWrap) return runnerFor(table).finish(unplanned(winners, args), receiver, args, memo)
  const rest = below(table, winner.method, args.length)
  const next = (...passed: unknown[]): unknown =>
    isSameList(passed, args) ? runChosen(rest, call) : runPlainly(rest, receiver, passed)
  return winner.method.body.call(receiver, { next, self: table.self }, ...finalArguments(winner, args, memo))
}
