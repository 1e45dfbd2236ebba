import { isArray, isString } from '../../base/values.js'
import { matches } from '../../pattern/match.js'
import type { Memo } from '../../pattern/memo.js'
import { hasAtTop, type Node, whenGiven } from '../../pattern/node.js'
import { prepare } from '../../pattern/prepare.js'
import { has, PREPARED } from '../../pattern/traits.js'
import { MAX_LENGTH, within } from '../limits.js'
import { readLiteral } from '../syntax/literal.js'
import { Refusal } from '../syntax/refusal.js'
import { revive } from './data.js'
import { AS_IT_IS, Rank, type Reader, readersOf } from './ways.js'

/** The values of a key that came more than once, or as `key[]`. */
export class Repeated {
  constructor(readonly items: unknown[]) {}
}

/** What some input became for one pattern. If no reading fits, `value` is the one to blame. */
export interface Reading {
  readonly value: unknown
  readonly rank: Rank
  /** Why the text could not be read, to add to the mismatch. */
  readonly cause?: string
  /** The key was repeated, and the pattern takes no list. */
  readonly isSurplus?: boolean
}

type List = Extract<Reader, { kind: 'list' }>

const rankOf = (reader: Reader): Rank => (reader.kind === 'scalar' ? reader.rank : Rank.Structure)

/** Reads text as a pattern asks. Other values pass as they are. */
export function read(node: Node, input: unknown, memo: Memo, isItem = false): Reading {
  if (input instanceof Repeated) return readRepeated(node, input.items, memo)
  if (!isString(input)) return { value: input, rank: Rank.String }
  within(MAX_LENGTH, input.length, 'characters')
  if (!input.trim() && !takesBlank(node, input, memo)) return { value: undefined, rank: Rank.String }

  let cause = ''
  let fitting: Reading | undefined
  let nearest: Reading | undefined
  for (const reader of readersOf(node)) {
    const rank = rankOf(reader)
    if (fitting && (rank > fitting.rank || (rank === fitting.rank && rank !== Rank.OtherCase))) continue
    for (const reading of readingsBy(reader, input, memo, isItem)) {
      if (reading instanceof Refusal) cause ||= reading.cause
      else if (!matches(node, reading.value, memo)) nearest ??= reading
      else {
        // Two choices differ from the text only in case, so neither is taken; an exact one still may be.
        const isUnclear = fitting?.rank === rank && fitting.value !== reading.value
        fitting = isUnclear ? { value: input, rank, cause: 'Several choices differ from it only in case.' } : reading
        break
      }
    }
  }
  return fitting ?? nearest ?? { value: input, rank: Rank.String, cause }
}

/** Reads a named value that is not text: an array is as good as a repeated key, and JSON's gaps are filled. */
export function readData(node: Node, value: unknown, memo: Memo): Reading {
  if (isString(value) || value instanceof Repeated) return read(node, value, memo)
  const revived = revive(node, value, memo)
  const isList = isArray(value) && !matches(node, revived, memo) && readersOf(node).some(({ kind }) => kind === 'list')
  return isList ? readRepeated(node, value, memo) : { value: revived, rank: Rank.String }
}

/** Whether blank text is a value to this pattern, rather than the lack of one. */
function takesBlank(node: Node, text: string, memo: Memo): boolean {
  if (readersOf(node).includes(AS_IT_IS)) return true
  const given = whenGiven(node)
  if (!matches(given, text, memo)) return false
  // A coercing schema would make 0 of it.
  return (
    !has(given, PREPARED) || !hasAtTop(given, 'schema') || isString(prepare(withoutTransforms(given), text, memo, true))
  )
}

const withoutTransforms = (node: Node): Node => (node.kind === 'transform' ? withoutTransforms(node.inner) : node)

function* readingsBy(reader: Reader, text: string, memo: Memo, isItem: boolean): Generator<Reading | Refusal> {
  const reading = (value: unknown): Reading | Refusal =>
    value instanceof Refusal ? value : { value, rank: rankOf(reader) }
  if (reader.kind === 'scalar') return yield reading(reader.read(text))
  const trimmed = text.trim()
  const isBracketed = (reader.kind === 'list' ? /^[[(]/ : /^[[({]/).test(trimmed)
  const parsed = isBracketed ? readLiteral(text) : new Refusal()
  if (reader.kind === 'structure') {
    if (!isBracketed) return yield new Refusal('Write it as JSON.')
    return yield reading(parsed instanceof Refusal ? parsed : revive(reader.node, parsed, memo))
  }
  if (isArray(parsed)) yield listOf(reader, parsed, (item) => readData(reader.item, item, memo))
  if (trimmed[0] === '[') {
    // `[a, b]` is a list too, but with quotes or more brackets it was meant as a literal.
    const [, bare] = /^\[([^"'[\]{}()]*)\]$/.exec(trimmed) ?? []
    return yield bare?.trim() ? split(reader, bare, memo) : parsed instanceof Refusal ? parsed : new Refusal()
  }
  // An item is never split or wrapped again, or a recursive list would have no end.
  if (isItem) return
  if (trimmed[0] !== '{') yield split(reader, text, memo)
  yield listOf(reader, [text], (item) => read(reader.item, item, memo, true))
}

function split(reader: List, text: string, memo: Memo): Reading {
  const items = text.includes(',') ? text.split(',').map((item) => item.trim()) : [text]
  return listOf(reader, items, (item) => read(reader.item, item, memo, true))
}

function listOf({ isSet }: List, items: readonly unknown[], readItem: (item: unknown) => Reading): Reading {
  let cause = ''
  let loosest = Rank.Literal
  const values = items.map((item) => {
    const reading = readItem(item)
    cause ||= reading.cause ?? ''
    loosest = Math.max(loosest, reading.rank)
    return reading.value
  })
  // The fraction makes a list of integers narrower than a list of strings.
  return { value: isSet ? new Set(values) : values, rank: Rank.Structure + loosest / 10, cause }
}

function readRepeated(node: Node, items: readonly unknown[], memo: Memo): Reading {
  const readings = readersOf(node)
    .flatMap((reader) =>
      reader.kind === 'list' ? listOf(reader, items, (item) => readData(reader.item, item, memo)) : [],
    )
    .sort((a, b) => a.rank - b.rank)
  const reading = readings.find(({ value }) => matches(node, value, memo)) ?? readings[0]
  if (reading) return reading
  // A schema or predicate may be asking for a list; `t.any` is not.
  const isWanted = whenGiven(node).kind !== 'any' && matches(node, items, memo)
  return { value: items, rank: Rank.String, isSurplus: !isWanted }
}
