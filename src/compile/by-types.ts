// Many tables ask only for primitives and classes. The types of a call's arguments then settle every question of the
// rules, so the path is known without tracing them, which would take several times as long.

import { ANY } from '../kernel/kinds/any.js'
import { isOrdinary, type Node } from '../kernel/pattern/node.js'
import { type Place, placeAt } from '../kernel/plan/place.js'
import { type Path, type Question, Sharing } from '../kernel/plan/plan.js'
import { addClass, type Classes, FIRST_REFERENCE, SORTS, typeCode } from '../kernel/plan/type-codes.js'
import type { Table } from '../resolve/table.js'

/** A larger table is better served by its index, which asks about fewer arguments. */
const MAX_METHODS = 32

const PRIMITIVES: readonly string[] = SORTS.slice(0, FIRST_REFERENCE)

/** The type questions that settle every call of a table, by position, if there are such. */
export function typeQuestions(table: Table, places: Place): (Question | undefined)[] | undefined {
  if (table.size > MAX_METHODS || table.conversions.length) return undefined
  const subject: Classes = { codes: new Map(), nearest: undefined }
  const questions: (Question | undefined)[] = []
  const isSettled = (node: Node, position: number): boolean => {
    if (node.kind === 'any') return true
    questions[position] ??= {
      kind: 'type',
      place: placeAt(places, position),
      subject,
      ask: undefined,
      asker: undefined,
    }
    if (node.kind === 'type') return PRIMITIVES.includes(node.name)
    if (node.kind !== 'instance' || !isOrdinary(node.of)) return node.kind === 'literal' && node.value == null
    addClass(subject, node.of.prototype)
    return true
  }
  for (const { tuple, guard } of table.withMirrors())
    if (guard || (tuple.rest ?? ANY) !== ANY || !tuple.items.every(isSettled)) return undefined
  return questions
}

export function pathByTypes(all: readonly (Question | undefined)[], args: readonly unknown[]): Path {
  const questions: Question[] = []
  const answers: number[] = []
  for (let position = 0; position < args.length; position++) {
    const question = all[position]
    if (!question) continue
    questions.push(question)
    // Each of them was made with the table's classes.
    answers.push(typeCode(question.subject as Classes, args[position]))
  }
  return { questions, answers, sharing: Sharing.Nothing }
}

/**
 * Outcomes by the types of the first two arguments, in one array. A program with many generics walks their trees from
 * cold memory, and this touches far less of it.
 */
export class TypeGrid<O> {
  readonly #first: Classes | undefined
  readonly #second: Classes | undefined
  readonly #width: number
  readonly #cells: (O | undefined)[]

  /** It serves calls of `count` arguments, for which these are the only questions. */
  constructor(
    [first, second]: readonly (Question | undefined)[],
    readonly count: number,
  ) {
    // Each of them was made with the table's classes.
    this.#first = count > 0 ? (first?.subject as Classes | undefined) : undefined
    this.#second = count > 1 ? (second?.subject as Classes | undefined) : undefined
    this.#width = SORTS.length + 1 + ((this.#first ?? this.#second)?.codes.size ?? 0)
    this.#cells = new Array(this.#width * (this.#second ? this.#width : 1))
  }

  get(args: readonly unknown[]): O | undefined {
    return args.length === this.count ? this.#cells[this.#cellOf(args)] : undefined
  }

  set(args: readonly unknown[], outcome: O): void {
    if (args.length === this.count) this.#cells[this.#cellOf(args)] = outcome
  }

  #cellOf(args: readonly unknown[]): number {
    const column = this.#first ? typeCode(this.#first, args[0]) : 0
    return this.#second ? column + this.#width * typeCode(this.#second, args[1]) : column
  }
}
