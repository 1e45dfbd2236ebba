// Chooses a method for raw input, apart from running it, so that a caller can tell whose fault an error is.
import { LimitError, type NoMatchError } from '../base/errors.js'
import { isString } from '../base/values.js'
import { restricted, type Snapshot } from '../compile/index/snapshot.js'
import { type Attempt, areAliases, bestAttempts, fitsLayout, hasNames } from '../generic/by-name.js'
import { runChosen, runPlainly } from '../generic/chosen-call.js'
import type { Core } from '../generic/core.js'
import { Memo } from '../pattern/memo.js'
import { ANY, itemAt } from '../pattern/node.js'
import { actualCall } from '../resolve/call.js'
import { ambiguous } from '../resolve/diagnose.js'
import type { Method } from '../resolve/method.js'
import { resolveAmong } from '../resolve/resolve.js'
import { lineUp, readArguments } from './arguments.js'
import { inputError } from './diagnose.js'
import type { Input } from './input.js'
import { Repeated, read } from './read/text.js'
import { Rank } from './read/ways.js'

/** What is wrong with the input. */
interface Refused {
  readonly error: NoMatchError | LimitError
}

interface Ready {
  run(): unknown
  /** Present when only a wrap takes the input: the error that `run` throws if the wrap passes it on as it is. */
  readonly refusal?: () => NoMatchError
}

export type Selection = Ready | Refused

const isBlank = (value: unknown): boolean => isString(value) && !value.trim()

class Selector {
  private readonly memo: Memo
  private readonly table: Snapshot
  /** A form sends its empty fields too, which must not rule out the overloads that lack them. */
  private readonly keys: string[]

  constructor(
    core: Core,
    private readonly receiver: unknown,
    private readonly input: Input,
  ) {
    this.memo = new Memo(core.name)
    this.table = core.runner.snapshot
    const isDeclared = (key: string): boolean => this.table.methods().some(({ names }) => names.includes(key))
    this.keys = [...input.named].filter(([key, value]) => !(isBlank(value) && isDeclared(key))).map(([key]) => key)
  }

  select(): Selection {
    const { table, input } = this
    const layouts = this.layouts()
    // A wrap over `t.any` would take the text unread, so wraps get their turn once the values are known.
    let attempts = this.attempts(layouts, false)
    if (!attempts.length) attempts = this.attempts(layouts, true)
    const winners = bestAttempts(attempts, table)
    const [winner, tie] = winners
    const methods = winners.map(({ match }) => match.method)
    if (tie && !winners.some(({ ranks }) => ranks?.includes(Rank.OtherCase))) throw ambiguous(table, tie.args, methods)
    if (winner && !tie)
      return winner.match.method.isWrap ? this.leftToWraps(winner, attempts, layouts) : this.chosen(winner)
    const run = this.fallback(layouts)
    return run ? { run } : { error: inputError(table, input, this.keys, methods, this.memo) }
  }

  /** Runs the winner inside the wraps that apply to its arguments. */
  private chosen({ args, layout, match }: Attempt): Ready {
    const { table, receiver, memo } = this
    const allows = (method: Method): boolean =>
      method === match.method || (method.isWrap && this.fits(method, layout, args))
    // A wrap may have changed a value in place, so that the winner no longer takes it.
    const otherwise = (rest: Snapshot): unknown => runPlainly(rest, receiver, args)
    return { run: () => runChosen(table, { receiver, args, allows, otherwise }, memo) }
  }

  /** A wrap may answer or mend what no method reads, so only its call of `next` shows the input to be bad. */
  private leftToWraps({ args, layout }: Attempt, attempts: readonly Attempt[], layouts: readonly Method[]): Ready {
    const { table, receiver, input, keys, memo } = this
    const isAlias = areAliases(table, keys)
    // Blank text that a method reads as absent must not reach it through a conversion.
    const lacksValue = ({ tuple }: Method): boolean =>
      args.some((arg, index) => isBlank(arg) && read(itemAt(tuple, index) ?? ANY, arg, memo).value === undefined)
    const allows = (method: Method): boolean => (isAlias || this.fits(method, layout, args)) && !lacksValue(method)
    let error: NoMatchError | undefined
    const refusal = (): NoMatchError => {
      const others = restricted(table, (method) => !attempts.some(({ match }) => match.method === method))
      error ??= inputError(others, input, keys, [], memo)
      return error
    }
    const fail = (): never => {
      throw refusal()
    }
    const fallback = this.fallback(layouts)
    const run = (): unknown => runChosen(table, { receiver, args, allows, otherwise: fallback ?? fail }, memo)
    return fallback ? { run } : { run, refusal }
  }

  /** A call of the fallback with the input as it came, unless names leave it no order. */
  private fallback([layout]: readonly Method[]): (() => unknown) | undefined {
    const { fallback } = this.table
    if (!fallback || (!layout && this.keys.length)) return undefined
    const inputs = layout ? lineUp(layout, this.input) : this.input.positional
    const args = inputs.map((arg) => (arg instanceof Repeated ? arg.items : arg))
    return () => fallback.apply(this.receiver, args)
  }

  /** One method for each order of parameters that has all the names. */
  private layouts(): Method[] {
    const fitting = this.table.methods().filter((method) => hasNames(method, this.keys))
    if (!this.input.named.size) return fitting.slice(0, 1)
    return [...new Map(fitting.map((method) => [JSON.stringify([method.names, !method.tuple.rest]), method])).values()]
  }

  /** Parameter names matter only when some value came by name. */
  private fits(method: Method, layout: Method, args: readonly unknown[]): boolean {
    return !this.input.named.size || fitsLayout(method, layout, args)
  }

  private attempts(layouts: readonly Method[], ofWraps: boolean): Attempt[] {
    const { table, receiver, input, memo } = this
    const attempts = new Map<Method, Attempt>()
    for (const layout of layouts) {
      const inputs = lineUp(layout, input)
      for (const method of table.methods()) {
        if (method.isWrap !== ofWraps || attempts.has(method)) continue
        if (!this.fits(method, layout, inputs)) continue
        const { readings, args } = readArguments(method, inputs, input, memo)
        if (readings.some(({ isSurplus }) => isSurplus)) continue
        const [match] = resolveAmong([method], table, actualCall(receiver, args, memo))
        if (match) attempts.set(method, { layout, args, match, ranks: readings.map(({ rank }) => rank) })
      }
    }
    return [...attempts.values()]
  }
}

/** Reads the input as each method's patterns ask, and picks the method whose reading is narrowest. */
export function select(core: Core, receiver: unknown, input: Input): Selection {
  try {
    return new Selector(core, receiver, input).select()
  } catch (error) {
    if (error instanceof LimitError) return { error: new LimitError(error.message, core.name, error.limit) }
    throw error
  }
}

/** Runs a selection and awaits its result. It throws only what is not the input's fault. */
export async function carryOut(selection: Selection): Promise<{ readonly result: unknown } | Refused> {
  if ('error' in selection) return selection
  try {
    return { result: await selection.run() }
  } catch (thrown) {
    const error = selection.refusal?.()
    if (error && error === thrown) return { error }
    throw thrown
  }
}
