// The loop that runs a plan where code cannot be generated.
import { type Callable, isObject, isReference } from '../base/values.js'
import { isYes } from '../pattern/memo.js'
import type { Place } from './place.js'

export enum Op {
  Call,
  Guard,
  Test,
  Value,
  Class,
  Same,
  String,
  Number,
  Boolean,
  Integer,
  Object,
  AtLeast,
  Above,
  AtMost,
  Below,
}

export interface Table {
  get(key: unknown): Instruction | undefined
  set(key: unknown, next: Instruction): unknown
}

/** All have the same fields, used or not, which keeps the loop's property reads fast. */
export class Instruction {
  index = 0
  /** The place, if it is a field of the argument at `index`. */
  field: Place | undefined = undefined
  operand: unknown = undefined
  table: Table | undefined = undefined
  yes: Instruction = this
  no: Instruction = this

  constructor(
    readonly op: Op,
    readonly run: Callable,
    place?: Place,
  ) {
    if (place && place.depth > 1) this.field = place
    for (let link = place; link?.parent; link = link.parent) if (link.depth === 1) this.index = Number(link.key)
  }
}

function readField({ parent, key }: Place, argument: unknown): unknown {
  const holder = parent && parent.depth > 1 ? readField(parent, argument) : argument
  return isReference(holder) ? holder[key] : undefined
}

export function machine(byCount: readonly Instruction[], restart: Instruction, name: string): Callable {
  // `args` is only indexed and applied, so the engine never builds the array.
  return function (...args) {
    let at = byCount[args.length] ?? restart
    while (at.op !== Op.Call) {
      if (at.op === Op.Guard) {
        at = isYes(at.run.apply(this, args), name) ? at.yes : at.no
        continue
      }
      const value = at.field === undefined ? args[at.index] : readField(at.field, args[at.index])
      // Only the comparisons of numbers read it as one.
      const operand = at.operand as number
      const { run } = at
      let holds = false
      switch (at.op) {
        case Op.Value:
          at = at.table?.get(value) ?? at.no
          continue
        case Op.Class: {
          let found: Instruction | undefined
          for (
            let link = isReference(value) && Object.getPrototypeOf(value);
            link;
            link = Object.getPrototypeOf(link)
          ) {
            found = at.table?.get(link)
            if (found) break
          }
          at = found ?? at.no
          continue
        }
        case Op.Test:
          holds = isYes(run(value), name)
          break
        case Op.Same:
          holds = value === operand
          break
        case Op.String:
          holds = typeof value === 'string'
          break
        case Op.Number:
          holds = typeof value === 'number'
          break
        case Op.Boolean:
          holds = typeof value === 'boolean'
          break
        case Op.Integer:
          holds = Number.isInteger(value)
          break
        case Op.Object:
          holds = isObject(value)
          break
        case Op.AtLeast:
          holds = typeof value === 'number' && value >= operand
          break
        case Op.Above:
          holds = typeof value === 'number' && value > operand
          break
        case Op.AtMost:
          holds = typeof value === 'number' && value <= operand
          break
        case Op.Below:
          holds = typeof value === 'number' && value < operand
      }
      at = holds ? at.yes : at.no
    }
    return at.run.apply(this, args)
  }
}
