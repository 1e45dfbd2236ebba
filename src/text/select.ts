// Chooses a method for raw input, apart from running it, so that a caller can tell whose fault an error is.
import { LimitError, type NoMatchError } from '../base/errors.js'
import { show } from '../base/show.js'
import { isArray, isString } from '../base/values.js'
import { unplanned } from '../compile/plan.js'
import { type Attempt, bestAttempts, describeNamedCall, fitsLayout, trimmed, unknownNames } from '../generic/by-name.js'
import type { Core } from '../generic/core.js'
import { Memo } from '../pattern/memo.js'
import { ANY, itemAt } from '../pattern/node.js'
import { problem } from '../pattern/problems.js'
import { actualCall } from '../resolve/call.js'
import { ambiguous, type Fault, type Miss, missOf, noMatch } from '../resolve/diagnose.js'
import type { Method } from '../resolve/method.js'
import { resolve } from '../resolve/resolve.js'
import type { Table } from '../resolve/table.js'
import type { Input } from './input.js'
import { type Reading, Repeated, read, readData } from './read.js'
import { Rank } from './readers.js'

/** A call that is ready to run, or what is wrong with the input. */
export type Selection = { run(): unknown } | { readonly error: NoMatchError | LimitError }

/** Named values go to their parameters, and positional ones fill the others in order. */
function lineUp({ names, tuple }: Method, { positional, named }: Input): unknown[] {
  if (!named.size) return [...positional]
  const queue = [...positional].reverse()
  const inputs = tuple.items.map((_, index) => {
    const name = names[index]
    return name !== undefined && named.has(name) ? named.get(name) : queue.pop()
  })
  const restName = tuple.rest && names.at(-1)
  const rest = restName && named.has(restName) ? named.get(restName) : []
  return trimmed(inputs.concat(rest instanceof Repeated ? rest.items : isArray(rest) ? rest : [rest], queue.reverse()))
}

const isBlank = (value: unknown): boolean => isString(value) && !value.trim()

class Selector {
  private readonly memo: Memo
  private readonly table: Table
  /** A form sends its empty fields too, which must not rule out the overloads that lack them. */
  private readonly keys: string[]

  constructor(
    private readonly core: Core,
    private readonly receiver: unknown,
    private readonly input: Input,
  ) {
    this.memo = new Memo(core.name)
    this.table = core.runner.snapshot
    const isDeclared = (key: string): boolean => this.table.methods().some(({ names }) => names.includes(key))
    this.keys = [...input.named].filter(([key, value]) => !(isBlank(value) && isDeclared(key))).map(([key]) => key)
  }

  select(): Selection {
    const { table, receiver, memo } = this
    const { runner } = this.core
    const methods = table.methods()
    const layouts = this.layouts()
    // A wrap over `t.any` would take the text unread, so wraps get their turn once the values are known.
    let attempts = this.attempts(layouts, false)
    if (!attempts.length) attempts = this.attempts(layouts, true)
    const winners = bestAttempts(attempts, table)
    const [winner, tie] = winners
    if (tie && !winners.some(({ ranks }) => ranks?.includes(Rank.OtherCase))) {
      throw ambiguous(table, tie.args, [...new Set(winners.map(({ match }) => match.method))])
    }
    if (winner && !tie) {
      const { args, layout, match } = winner
      const rivals = methods.filter(
        (method) => method === match.method || (method.isWrap && this.fits(method, layout, args)),
      )
      const outcome = unplanned(this.resolveAmong(rivals, args), args)
      return { run: () => runner.finish(outcome, receiver, args, memo) }
    }
    const [layout] = layouts
    const { fallback } = table
    if (fallback && (layout || !this.keys.length)) {
      const args = layout ? lineUp(layout, this.input) : [...this.input.positional]
      return {
        run: () =>
          fallback.apply(
            receiver,
            args.map((arg) => (arg instanceof Repeated ? arg.items : arg)),
          ),
      }
    }
    const { positional, named } = this.input
    const call = named.size ? describeNamedCall(table, [...named.keys()]) : undefined
    const misses = methods.map((method) =>
      this.miss(
        method,
        winners.some(({ match }) => match.method === method),
      ),
    )
    return { error: noMatch(table, named.size ? [...positional, Object.fromEntries(named)] : positional, misses, call) }
  }

  /** One method for each order of parameters that has all the names. */
  private layouts(): Method[] {
    const fitting = this.table.methods().filter(({ names }) => this.keys.every((key) => names.includes(key)))
    if (!this.input.named.size) return fitting.slice(0, 1)
    return [...new Map(fitting.map((method) => [JSON.stringify([method.names, !method.tuple.rest]), method])).values()]
  }

  /** Parameter names matter only when some value came by name. */
  private fits(method: Method, layout: Method, args: readonly unknown[]): boolean {
    return !this.input.named.size || fitsLayout(method, layout, args)
  }

  private resolveAmong(methods: readonly Method[], args: unknown[]): Attempt['match'][] {
    return resolve({ ...this.table, methods: () => methods }, actualCall(this.receiver, args, this.memo))
  }

  private readings(method: Method, inputs: readonly unknown[]): { readings: Reading[]; args: unknown[] } {
    const readOne = this.input.named.size ? readData : read
    const readings = inputs.map((input, index) => readOne(itemAt(method.tuple, index) ?? ANY, input, this.memo))
    // Blank text at the end is left out, but an `undefined` that was passed stays.
    const args = trimmed(
      readings.map(({ value }) => value),
      inputs.lastIndexOf(undefined) + 1 === inputs.length ? inputs.length : 0,
    )
    return { readings, args }
  }

  private attempts(layouts: readonly Method[], ofWraps: boolean): Attempt[] {
    const attempts = new Map<Method, Attempt>()
    for (const layout of layouts) {
      const inputs = lineUp(layout, this.input)
      for (const method of this.table.methods()) {
        if (method.isWrap !== ofWraps || attempts.has(method)) continue
        if (!this.fits(method, layout, inputs)) continue
        const { readings, args } = this.readings(method, inputs)
        const [match] = readings.some(({ isSurplus }) => isSurplus) ? [] : this.resolveAmong([method], args)
        if (match) attempts.set(method, { layout, args, match, ranks: readings.map(({ rank }) => rank) })
      }
    }
    return [...attempts.values()]
  }

  /** `isUnclear`: it fits in another letter case, but so does another method, so its text is blamed as typed. */
  private miss(method: Method, isUnclear: boolean): Miss {
    const inputs = lineUp(method, this.input)
    const { readings, args } = this.readings(method, inputs)
    const unknown = unknownNames(method, this.keys)
    const surplus: Fault[][] = []
    readings.forEach(({ isSurplus, rank }, index) => {
      if (isUnclear && rank === Rank.OtherCase) args[index] = inputs[index]
      const name = method.names[index]
      if (isSurplus)
        surplus.push([
          { index, ...(name && { name }), ...problem('type', 'one value', 'several', [], ' Its key is repeated.') },
        ])
    })
    const faults = missOf(method, this.table, args, this.memo, !unknown.length && !surplus.length)
      .faults.filter(([first]) => !(first && readings[first.index]?.isSurplus))
      .map((group) => group.map((fault) => withCause(fault, readings[fault.index], inputs[fault.index])))
    return { method, faults: [...unknown, ...surplus, ...faults] }
  }
}

/** Adds what only the reader knows: the text as it was typed, and why it could not be read. */
function withCause(fault: Fault, reading: Reading | undefined, input: unknown): Fault {
  const isScalar = isString(input) && !fault.path.length && fault.reason !== 'missing'
  const received = isScalar ? show(input) : fault.received
  const detail = fault.detail.replace(`got ${fault.received}.`, () => `got ${received}.`)
  return {
    ...fault,
    received,
    detail: reading?.cause && fault.reason === 'type' ? `${detail} ${reading.cause}` : detail,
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
