// Why raw input fits no method.
import type { NoMatchError } from '../base/errors.js'
import { show } from '../base/show.js'
import { isString } from '../base/values.js'
import { answersToNames, describeNamedCall, unknownNames } from '../generic/by-name.js'
import type { Memo } from '../pattern/memo.js'
import { problem } from '../pattern/problems.js'
import { type Fault, type Miss, missOf, noMatch } from '../resolve/diagnose.js'
import type { Method } from '../resolve/method.js'
import type { Table } from '../resolve/table.js'
import { lineUp, readArguments } from './arguments.js'
import type { Input } from './input.js'
import type { Reading } from './read/text.js'
import { Rank } from './read/ways.js'

/**
 * `keys` are the names that a method must have. The `unclear` methods each fit in another letter case, so their text
 * is blamed as it was typed.
 */
export function inputError(
  table: Table,
  input: Input,
  keys: readonly string[],
  unclear: readonly Method[],
  memo: Memo,
): NoMatchError {
  const missFor = (method: Method): Miss => {
    const inputs = lineUp(method, input)
    const { readings, args } = readArguments(method, inputs, input, memo)
    const unknown = unknownNames(method, keys)
    const surplus: Fault[][] = []
    readings.forEach(({ isSurplus, rank }, index) => {
      if (rank === Rank.OtherCase && unclear.includes(method)) args[index] = inputs[index]
      const name = method.names[index]
      if (isSurplus)
        surplus.push([
          { index, ...(name && { name }), ...problem('type', 'one value', 'several', [], ' Its key is repeated.') },
        ])
    })
    const faults = missOf(method, table, args, memo, !unknown.length && !surplus.length)
      .faults.filter(([first]) => !(first && readings[first.index]?.isSurplus))
      .map((group) => group.map((fault) => withCause(fault, readings[fault.index], inputs[fault.index])))
    return { method, faults: [...unknown, ...surplus, ...faults] }
  }
  const { positional, named } = input
  if (!named.size) return noMatch(table, positional, table.methods().map(missFor))
  const misses = table.methods().filter(answersToNames).map(missFor)
  return noMatch(table, [...positional, Object.fromEntries(named)], misses, describeNamedCall(table, [...named.keys()]))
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
