// A real call's arguments, on their way to a guard or an implementation.

import { tidy } from '../base/show.js'
import { cached } from '../base/values.js'
import { closures, closuresForGuards } from '../pattern/compiled/compilers.js'
import type { Compiler } from '../pattern/compiled/parts.js'
import { matches, prepare } from '../pattern/match.js'
import { isYes, type Memo } from '../pattern/memo.js'
import type { Node } from '../pattern/node.js'
import { reaches } from '../pattern/reach.js'
import { MAKES_DEFAULT, PREPARED } from '../pattern/traits.js'
import type { Converter } from './conversion.js'
import type { Call, Match, Slots } from './match.js'
import { refuseResult } from './method.js'

const listOf = cached((rest: Node): Node => ({ kind: 'tuple', items: [], rest }))

/** A call that answers from real arguments. */
export const actualCall = (receiver: unknown, values: readonly unknown[], memo: Memo): Call => ({
  count: values.length,
  holds: (index, node) => matches(node, values[index], memo),
  holdFrom: (start, node) => matches(listOf(node), start ? values.slice(start) : values, memo),
  passesGuard: (match, slots) => passesGuard(match, receiver, argumentsAt(slots, values, memo), memo),
})

export const pick = <T>(slots: Slots, values: readonly T[]): (T | undefined)[] => slots.map((slot) => values[slot])

/** `pick`, as the same array each time, since the memo knows a call by its array. */
export const argumentsAt = (slots: Slots | undefined, values: readonly unknown[], memo: Memo): readonly unknown[] =>
  slots ? memo.once(slots, values, () => pick(slots, values)) : values

export const passesGuard = (match: Match, receiver: unknown, args: readonly unknown[], memo: Memo): boolean =>
  memo.once(match.method.guard, args, () => {
    const answer = match.method.guard?.test.apply(receiver, filledArguments(match, args, memo))
    return isYes(answer, memo.functionName)
  })

/** Whether the user's code made values for the guard, which must then be the ones that the implementation gets. */
export const sharesWithGuard = ({ method, converters }: Match): boolean =>
  !!method.guard && (converters.length > 0 || reaches(method.tuple, MAKES_DEFAULT))

/** What the winner's implementation gets: every conversion first, then each argument's defaults and transforms. */
export const finalArguments = (match: Match, args: readonly unknown[], memo: Memo): unknown[] =>
  prepared(closures, match, (sharesWithGuard(match) ? filledArguments : convertedArguments)(match, args, memo), memo)

/** What a guard gets: the arguments with conversions and defaults, but no transforms. */
const filledArguments = (match: Match, args: readonly unknown[], memo: Memo): unknown[] =>
  memo.once(match.method, args, () => prepared(closuresForGuards, match, convertedArguments(match, args, memo), memo))

const prepared = (compiler: Compiler, { method }: Match, args: readonly unknown[], memo: Memo): unknown[] =>
  // A tuple's preparer makes an array of an array.
  (reaches(method.tuple, PREPARED) ? compiler.prepare(method.tuple)(args, memo) : args) as unknown[]

const convertedArguments = ({ converters }: Match, args: readonly unknown[], memo: Memo): readonly unknown[] =>
  converters.length
    ? args.map((value, index) => {
        const converter = converters[index]
        // The index is part of the key, since two equal arguments must not share one new object.
        return converter
          ? memo.once(
              memo.once(converter, args, () => ({})),
              index,
              () => convert(converter, value, memo),
            )
          : value
      })
    : args

function convert({ from, to, convert: change }: Converter, value: unknown, memo: Memo): unknown {
  const result = change(prepare(from, value, memo))
  return matches(to, result, memo) ? result : refuseConverted(to, result, memo.functionName)
}

export const refuseConverted = (to: Node, result: unknown, functionName: string): never =>
  refuseResult(to, result, functionName, `A conversion for ${tidy(functionName)}`)
