// The ways in which one piece of text can be a list.

import { isRecord } from '../../base/values.js'
import { MAX_DIGITS } from '../../syntax/limits.js'
import { Refusal } from '../../syntax/refusal.js'
import { readItems, readStructure } from './parts.js'
import { Origin, type ReadContext, type Reading } from './rank.js'
import type { Structure } from './structure.js'

/** `1,000` and `1,234.5`: cut at the commas, the digits would no longer mean what they did. */
const GROUPED_NUMBER = /(?:^|,)[-+]?[1-9]\d{0,2}(?:,\d{3})*,(?:0\d\d(?![\d.])|\d{3}\.\d+$)/
/** `[wip] title`: the bracket closes with no sign of a list in it, and the text goes on. */
const TAGGED_TEXT = /^\[[^"'[\]{},]*\]\s*\S/

const isNumeric = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint'

function split(list: Structure, text: string, context: ReadContext): Reading {
  const words = text.includes(',') ? text.split(',').map((word) => word.trim()) : [text]
  return readItems(list, words, Origin.Text, context, true)
}

/** Whether the commas in a list of numbers may be part of one number. */
function hasAmbiguousComma(list: Structure, text: string, context: ReadContext): boolean {
  if (!/\d,\d/.test(text)) return false
  const isNumber = (word: string): boolean => {
    const { fits, value } = context.read(list.at(0), word, Origin.Text, true)
    return fits && isNumeric(value)
  }
  const grouped = GROUPED_NUMBER.exec(text.slice(0, MAX_DIGITS))
  return grouped
    ? isNumber(grouped[0].split(',').at(-1) ?? '')
    : !!context.settings.locale && text.length < 100 && isNumber(text)
}

/** Each reading in turn, until one fits. `parsed` is the text as a literal, or a `Refusal`. */
export function* listsFrom(
  list: Structure,
  text: string,
  parsed: unknown,
  isItem: boolean,
  context: ReadContext,
): Generator<Reading | Refusal> {
  const trimmed = text.trim()
  const literal =
    parsed instanceof Refusal || isRecord(parsed) ? undefined : readStructure(list, parsed, Origin.Json, context)
  if (literal) yield literal
  if (trimmed[0] === '[') {
    // `[a, b]` is a list too, but with quotes or more brackets it was meant as a literal.
    const [, bare] = /^\[([^"'[\]{}()]*)\]$/.exec(trimmed) ?? []
    if (bare?.trim()) return yield split(list, bare, context)
    if (parsed instanceof Refusal) yield parsed
    const words = !isItem && TAGGED_TEXT.test(trimmed) ? split(list, text, context) : undefined
    if (words?.fits) yield words
    return
  }
  // An item is never split or wrapped again, or a recursive list would have no end.
  if (isItem) return
  if (hasAmbiguousComma(list, trimmed, context)) {
    return yield new Refusal('The comma is ambiguous: write a list as [1, 2], and a number with no comma.')
  }
  if (trimmed[0] !== '{') yield split(list, text, context)
  yield readItems(list, [text], Origin.Text, context, true)
}
