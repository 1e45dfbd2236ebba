import { define, isArray, isRecord, isString } from '../../base/values.js'
import { matches } from '../../pattern/match.js'
import type { Memo } from '../../pattern/memo.js'
import { ANY, itemAt, type Node } from '../../pattern/node.js'
import { Refusal } from '../syntax/refusal.js'
import { Rank, readersOf } from './ways.js'

/** What JSON has to write as a string. Numbers and booleans it can write for itself. */
const BEYOND_JSON = [Rank.Date, Rank.Bigint, Rank.Structure]

/** Turns parts of parsed data into the dates, URLs, bigints, sets and maps that a pattern asks for. */
export function revive(node: Node, value: unknown, memo: Memo): unknown {
  if (matches(node, value, memo)) return value
  // Each member of a union may lead to the same part, which would double the work at each level.
  return memo.once(readersOf(node), value, () => {
    const candidates = memo.descend(() => revivals(node, value, memo))
    // One that still fails is the better thing to blame, since its dates are no longer strings.
    return (
      candidates.find((candidate) => matches(node, candidate, memo)) ??
      (candidates.length === 1 ? candidates[0] : value)
    )
  })
}

function revivals(node: Node, value: unknown, memo: Memo): unknown[] {
  return readersOf(node).flatMap((reader): unknown[] => {
    if (reader.kind === 'structure') return [reviveStructure(reader.node, value, memo)]
    if (reader.kind === 'list') {
      const items = isArray(value) && value.map((item) => revive(reader.item, item, memo))
      return items ? [reader.isSet ? new Set(items) : items] : []
    }
    const isText = isString(value)
      ? BEYOND_JSON.includes(reader.rank)
      : reader.rank === Rank.Bigint && Number.isSafeInteger(value)
    const read = isText ? reader.read(`${value}`) : new Refusal()
    return read instanceof Refusal ? [] : [read]
  })
}

function reviveStructure(node: Node, value: unknown, memo: Memo): unknown {
  if (node.kind === 'tuple') {
    return isArray(value) ? value.map((item, index) => revive(itemAt(node, index) ?? ANY, item, memo)) : value
  }
  if (!isRecord(value)) return value
  const patternOf = (key: string): Node =>
    (node.kind === 'shape' ? node.fields.get(key) : node.kind === 'container' && node.item) || ANY
  const entries = Object.entries(value).map(([key, item]) => [key, revive(patternOf(key), item, memo)] as const)
  if ('of' in node && (node.of === 'map' || node.of === Map)) return new Map(entries)
  const isChanged = entries.some(([key, item]) => !Object.is(item, value[key]))
  return isChanged ? entries.reduce((copy, [key, item]) => define(copy, key, item), {}) : value
}
