// From raw input to the arguments that one method would get.
import { isArray } from '../base/values.js'
import { trimmed } from '../generic/by-name.js'
import type { Memo } from '../pattern/memo.js'
import { ANY, itemAt } from '../pattern/node.js'
import type { Method } from '../resolve/method.js'
import type { Input } from './input.js'
import { type Reading, Repeated, read, readData } from './read/text.js'

/** Named values go to their parameters, and positional ones fill the others in order. */
export function lineUp({ names, tuple }: Method, { positional, named }: Input): unknown[] {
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

/** Reads each of the lined-up `inputs` as the method's pattern at its position asks. */
export function readArguments(
  { tuple }: Method,
  inputs: readonly unknown[],
  { named }: Input,
  memo: Memo,
): { readings: Reading[]; args: unknown[] } {
  const readOne = named.size ? readData : read
  const readings = inputs.map((input, index) => readOne(itemAt(tuple, index) ?? ANY, input, memo))
  // Blank text at the end is left out, but an `undefined` that was passed stays.
  const args = trimmed(
    readings.map(({ value }) => value),
    inputs.lastIndexOf(undefined) + 1 === inputs.length ? inputs.length : 0,
  )
  return { readings, args }
}
