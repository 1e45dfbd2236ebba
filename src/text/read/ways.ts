// Which ways of reading text each kind of pattern asks for.
import { isString } from '../../base/values.js'
import { ANY, type Node, type NodeOf, type TypeName } from '../../pattern/node.js'
import { termsOf } from '../../pattern/terms.js'
import { readDate } from '../syntax/date.js'
import { readBigint, readNumber } from '../syntax/number.js'
import { Refusal } from '../syntax/refusal.js'

/** Where several readings fit, the earliest is the narrowest. */
export enum Rank {
  Literal,
  OtherCase,
  Integer,
  Bigint,
  Number,
  Date,
  Boolean,
  Structure,
  String,
}

/** One way to read text. Lists and structures hold patterns of their own, so `read.ts` carries those out. */
export type Reader =
  | { readonly kind: 'scalar'; readonly rank: Rank; read(text: string): unknown }
  | { readonly kind: 'list'; readonly item: Node; readonly isSet: boolean }
  | { readonly kind: 'structure'; readonly node: Node }

const scalar = (rank: Rank, read: (text: string) => unknown): Reader => ({ kind: 'scalar', rank, read })

export const AS_IT_IS: Reader = scalar(Rank.String, (text) => text)

export function readBoolean(text: string): boolean | Refusal {
  const word = text.trim().toLowerCase()
  if (['true', 'yes', 'y', 'on', '1'].includes(word)) return true
  return ['false', 'no', 'n', 'off', '0'].includes(word)
    ? false
    : new Refusal('Write true or false, yes or no, on or off, 1 or 0.')
}

function readUrl(text: string): URL | Refusal {
  try {
    return new URL(text)
  } catch {
    return new Refusal('It is not an absolute URL.')
  }
}

const byType: Record<TypeName, readonly Reader[] | undefined> = {
  string: [AS_IT_IS],
  number: [scalar(Rank.Number, readNumber)],
  finite: [scalar(Rank.Number, readNumber)],
  integer: [scalar(Rank.Integer, (text) => readNumber(text, true))],
  bigint: [scalar(Rank.Bigint, readBigint)],
  boolean: [scalar(Rank.Boolean, readBoolean)],
  symbol: [],
  function: [],
  object: [{ kind: 'structure', node: ANY }],
  array: [{ kind: 'list', item: ANY, isSet: false }],
  iterable: undefined,
}

const DATE = scalar(Rank.Date, readDate)

function byClass(node: NodeOf<'instance'>): Reader[] | undefined {
  if (node.of === Date) return [DATE]
  if (node.of === globalThis.URL) return [scalar(Rank.Structure, readUrl)]
  if (node.of === Set) return [{ kind: 'list', item: ANY, isSet: true }]
  return node.of === Map || node.of === Object ? [{ kind: 'structure', node }] : undefined
}

function byLiteral(value: unknown): Reader[] {
  const when = (rank: Rank, fits: (text: string) => boolean): Reader =>
    scalar(rank, (text) => (fits(text) ? value : new Refusal()))
  if (value === undefined || typeof value === 'symbol') return []
  const spellings = value === null ? ['null', 'None'] : [`${value}`]
  const trimmed = (text: string): string => (isString(value) ? text : text.trim())
  const readers = [
    when(Rank.Literal, (text) => spellings.includes(trimmed(text))),
    when(Rank.OtherCase, (text) => spellings.some((word) => word.toLowerCase() === trimmed(text).toLowerCase())),
  ]
  if (typeof value === 'number') readers.push(when(Rank.Literal, (text) => readNumber(text) === value))
  if (typeof value === 'bigint') readers.push(when(Rank.Literal, (text) => readBigint(text) === value))
  if (typeof value === 'boolean') readers.push(when(Rank.Boolean, (text) => readBoolean(text) === value))
  return readers
}

const known = new WeakMap<Node, readonly Reader[]>()

/** The readings that a pattern asks for. One that asks for none in particular is handed the text. */
export function readersOf(node: Node): readonly Reader[] {
  const readers = known.get(node) ?? particularReaders(node) ?? [scalar(Rank.String, (text) => text)]
  known.set(node, readers)
  return readers
}

function particularReaders(node: Node): readonly Reader[] | undefined {
  switch (node.kind) {
    case 'literal':
      return byLiteral(node.value)
    case 'type':
      return byType[node.name]
    case 'instance':
      return byClass(node)
    case 'regexp':
      return byType.string
    case 'bound':
      return node.on === 'date' ? [DATE] : byType[node.on]
    case 'container':
      if (node.of === 'array' || node.of === 'set') return [{ kind: 'list', item: node.item, isSet: node.of === 'set' }]
      return [{ kind: 'structure', node }]
    case 'shape':
    case 'tuple':
      return [{ kind: 'structure', node }]
    case 'union':
      return node.members.flatMap(readersOf)
    case 'and': {
      // A bound adds no reading to a type, or `3.5` would be refused for its range rather than its fraction.
      const typed = node.members
        .filter(({ kind }) => kind !== 'bound')
        .flatMap((member) => particularReaders(member) ?? [])
      const readers = typed.length ? typed : node.members.flatMap((member) => particularReaders(member) ?? [])
      return readers.length ? readers : undefined
    }
    case 'lazy':
      // `termsOf` refuses a pattern that starts with itself, which would loop here.
      return termsOf(node) && particularReaders(node.get())
    case 'optional':
    case 'transform':
      return particularReaders(node.inner)
    case 'any':
    case 'nonEmpty':
    case 'predicate':
    case 'schema':
    case 'not':
      return undefined
  }
}
