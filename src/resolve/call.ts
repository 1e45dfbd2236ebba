import { isArray } from '../base/values.js'
import { matches } from '../pattern/match.js'
import { isYes, type Memo } from '../pattern/memo.js'
import { prepare } from '../pattern/prepare.js'
import type { Converter } from './conversion.js'
import { checkResult } from './method.js'
import type { Call, Match } from './resolve.js'

/** A call that answers from real arguments. */
export const actualCall = (receiver: unknown, args: readonly unknown[], memo: Memo): Call => ({
  count: args.length,
  holds: (index, node) => matches(node, args[index], memo),
  passesGuard: (match) => passesGuard(match, receiver, args, memo),
})

export const passesGuard = (match: Match, receiver: unknown, args: readonly unknown[], memo: Memo): boolean =>
  memo.once(match.method.guard, args, () => {
    const answer = match.method.guard?.test.apply(receiver, filledArguments(match, args, memo))
    return isYes(answer, memo.functionName)
  })

/** What the winner's implementation gets. */
export function finalArguments(match: Match, args: readonly unknown[], memo: Memo): readonly unknown[] {
  // A default made by a function must be the one that the guard saw.
  const given = match.method.guard ? filledArguments(match, args, memo) : convertedArguments(match, args, memo)
  return prepared(match, given, memo, true)
}

/** What a guard gets: the arguments with conversions and defaults, but no transforms. */
const filledArguments = (match: Match, args: readonly unknown[], memo: Memo): unknown[] =>
  memo.once(match.method, args, () => prepared(match, convertedArguments(match, args, memo), memo, false))

function prepared({ method }: Match, args: readonly unknown[], memo: Memo, final: boolean): unknown[] {
  const list = prepare(method.tuple, args, memo, final)
  return isArray(list) ? list : []
}

const convertedArguments = ({ converters }: Match, args: readonly unknown[], memo: Memo): readonly unknown[] =>
  converters.length
    ? args.map((value, index) => {
        const converter = converters[index]
        // The index is part of the key, since two equal arguments must not share one new object.
        return converter
          ? memo.once(memo.once(converter, args, Object), index, () => convert(converter, value, memo))
          : value
      })
    : args

function convert({ from, to, convert: change }: Converter, value: unknown, memo: Memo): unknown {
  return checkConverted(to, change(prepare(from, value, memo, true)), memo.functionName)
}

export const checkConverted = (to: Converter['to'], result: unknown, functionName: string): unknown =>
  checkResult(to, result, functionName, `A conversion for ${functionName}`)
