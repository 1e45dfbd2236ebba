// Lays out and reads the calls of one form. A plan then chooses among the values, as it does among any arguments.

import { isFunction, remember, times } from '../../base/values.js'
import { Entry } from '../../code/entry.js'
import type { Snapshot } from '../../compile/index/snapshot.js'
import type { Decision, IndexedCall } from '../../compile/plan/goal.js'
import type { Ready } from '../../compile/plan/ready.js'
import { Runner } from '../../compile/runner.js'
import { Memo } from '../../pattern/memo.js'
import { ANY, isRequired, itemAt, type Node, takes } from '../../pattern/node.js'
import type { Slots } from '../../resolve/match.js'
import type { Method } from '../../resolve/method.js'
import type { Table } from '../../resolve/table.js'
import { type Field, Presence } from './form.js'
import { fitsLayout, GAP, hasNames, keysOfFields, type Lineup, lineUp } from './line-up.js'
import { lengthFor, type Reader, type ReadStep } from './reader.js'

/** How one of the values that the plan sees is made from a call's inputs. */
export interface Column {
  /** The field's place, or `GAP`. The source of the call comes after the last field. */
  readonly field: number
  readonly read: ReadStep['read'] | undefined
}

/** A method, with the call's fields lined up and read for it. */
export interface Contender {
  readonly method: Method
  readonly lineup: Lineup
  readonly steps: readonly (ReadStep | undefined)[]
  /** Whether a method may take the arguments in this order. */
  fits(method: Method): boolean
}

const isNamedField = ({ name }: Field): boolean => name !== undefined

/** Each order of parameters that has all the names, with each method that could take the arguments in that order. */
function layOut(table: Table, fields: readonly Field[], keys: readonly string[]): Omit<Contender, 'steps'>[] {
  const methods = table.methods()
  const isNamed = fields.some(isNamedField)
  const layouts = new Map<string, Method>()
  for (const method of methods) {
    if (hasNames(method, keys))
      remember(layouts, isNamed ? JSON.stringify([method.names, !method.tuple.rest]) : '', () => method)
  }
  const seen = new Map<string, Set<Method>>()
  return [...layouts.values()].flatMap((layout) => {
    const lineup = lineUp(layout, fields)
    const fits = (method: Method): boolean => !isNamed || fitsLayout(method, layout, lineup)
    const taken = remember(seen, `${lineup}`, () => new Set())
    return methods.flatMap((method) =>
      fits(method) && !taken.has(method) && taken.add(method) ? { method, lineup, fits } : [],
    )
  })
}

export class Route {
  readonly columns: Column[] = []
  readonly keys: readonly string[]
  readonly contenders: readonly Contender[]
  /** The call needs one memo from reading to running, so that no predicate is asked twice. */
  readonly sharesMemo: boolean
  /** The columns that hold the inputs as they came, and last the source. */
  readonly inputs: Slots
  /** The fallback's arguments, unless there is none or names leave them no order. */
  readonly unread: Slots | undefined
  readonly runner: Runner
  readonly entry: Entry
  readonly #numbers = new Map<Column['read'], Map<number, number>>()
  readonly #slots = new Map<string, Slots>()

  constructor(
    readonly table: Snapshot,
    readonly reader: Reader,
    readonly fields: readonly Field[],
    choose: (route: Route, call: IndexedCall) => Decision,
  ) {
    this.keys = keysOfFields(fields, table, reader)
    this.contenders = this.#withSteps(layOut(table, fields, this.keys))
    // The first contender's arguments come first, where the index looks for them.
    for (const contender of this.contenders) this.slotsOf(contender)
    for (const { steps, lineup } of this.contenders.length > 1 ? this.contenders : []) {
      for (const [index, step] of steps.entries())
        if (isFunction(step?.rank)) this.columnOf(lineup[index] ?? GAP, step.rank)
    }
    this.sharesMemo = this.contenders.some(({ steps }) => steps.some((step) => step?.asks))
    const lineup =
      this.contenders[0]?.lineup ??
      (this.keys.length ? undefined : fields.flatMap((field, at) => (isNamedField(field) ? [] : at)))
    this.unread =
      table.fallback && lineup?.map((field) => this.columnOf(field, reader.isVerbatim ? undefined : reader.plain))
    this.inputs = times(fields.length + 1, (field) => this.columnOf(field))
    this.runner = new Runner(
      table,
      (_, call) => choose(this, call),
      (compiled) => this.entry.use(compiled),
      this.columns.length,
    )
    this.entry = new Entry(this.runner.interpret)
  }

  valuesFrom(inputs: readonly unknown[], memo?: Memo): unknown[] {
    const values = new Array<unknown>(this.columns.length)
    let at = 0
    for (const { field, read } of this.columns) {
      values[at++] = field < 0 ? undefined : read ? read(inputs[field], memo) : inputs[field]
    }
    return values
  }

  start(receiver: unknown, inputs: readonly unknown[]): Ready {
    const { run, slow } = this.entry
    if (run !== slow && !this.sharesMemo) return { run, args: this.valuesFrom(inputs) }
    const memo = new Memo(this.table.name)
    return this.runner.start(receiver, this.valuesFrom(inputs, memo), memo)
  }

  columnOf(field: number, read?: Column['read']): number {
    const numbers = remember(this.#numbers, read, () => new Map())
    return remember(numbers, field, () => this.columns.push({ field, read }) - 1)
  }

  /** The columns of a contender's first `count` arguments. Equal lists are one array, by which a guard's call is known. */
  slotsOf(
    { method, lineup, steps }: Contender,
    count = Math.max(lineup.length, method.tuple.items.filter(isRequired).length),
  ): Slots {
    const slots = times(count, (index) => {
      const field = lineup[index] ?? GAP
      // Each gap has a column of its own, which keeps the arguments after it in place.
      return field === GAP ? this.columnOf(GAP - index) : this.columnOf(field, steps[index]?.read)
    })
    return remember(this.#slots, `${slots}`, () => slots)
  }

  #withSteps(contenders: readonly Omit<Contender, 'steps'>[]): Contender[] {
    const mayBeLeftOut = this.fields.some(({ presence }) => presence === Presence.Blank || presence === Presence.Item)
    // Nothing is read for a method that cannot take so many arguments, or so few.
    const patternsOf = ({
      method: { tuple },
      lineup,
    }: Omit<Contender, 'steps'>): (readonly [field: number, node: Node])[] =>
      mayBeLeftOut ||
      takes(
        tuple,
        lengthFor(tuple, lineup.length, () => false),
      )
        ? lineup.map((field, index) => [field, itemAt(tuple, index) ?? ANY])
        : []
    const met = this.fields.map(() => new Set<Node>())
    for (const [field, node] of contenders.flatMap(patternsOf)) met[field]?.add(node)
    const steps = this.fields.map((field, at) => {
      const nodes = [...(met[at] ?? [])]
      const found = this.reader.stepsFor(nodes, field, this.table)
      return new Map(nodes.map((node, index) => [node, found[index]]))
    })
    return contenders.map((contender) => ({
      ...contender,
      steps: patternsOf(contender).map(([field, node]) => steps[field]?.get(node)),
    }))
  }
}
