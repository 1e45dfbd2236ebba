import { show } from '../base/show.js'
import { refuse } from '../base/validate.js'
import { define, isArray, isFunction, isObject, isSameList } from '../base/values.js'
import { describe } from './describe.js'
import { entriesOf, matches, validate } from './match.js'
import type { Memo } from './memo.js'
import { itemAt, type Leaf, type Node, type NodeOf } from './node.js'
import { has, PREPARED } from './traits.js'

/**
 * Turns a matching value into what the implementation gets. It copies what it changes and nothing else.
 * Unless `final`, it only fills defaults: that is what a guard sees, before there is a winner.
 */
export function prepare(node: Node, value: unknown, memo: Memo, final: boolean): unknown {
  if (!has(node, PREPARED)) return value
  const inside = (inner: Node | undefined, item: unknown): unknown => (inner ? prepare(inner, item, memo, final) : item)
  switch (node.kind) {
    case 'schema': {
      const result = validate(node, value, memo)
      return final && !result.issues ? result.value : value
    }
    case 'shape': {
      if (!isObject(value)) return value
      let copy = value
      for (const [key, field] of node.fields) {
        if (!has(field, PREPARED)) continue
        const item = value[key]
        const prepared = inside(field, item)
        if (Object.is(prepared, item)) continue
        if (copy === value) copy = Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value))
        define(copy, key, prepared)
      }
      return copy
    }
    case 'tuple': {
      if (!isArray(value)) return value
      const items = Array.from(value, (item, index) => inside(itemAt(node, index), item))
      node.items.forEach((item, index) => {
        if (index >= value.length && item.kind === 'optional' && item.preset) items[index] = inside(item, undefined)
      })
      return isSameList(items, value) ? value : items
    }
    case 'container': {
      let changed = false
      const entries = Array.from(entriesOf(node, value) ?? [], ([key, item]) => {
        const entry = [inside(node.key, key), inside(node.item, item)] as const
        changed ||= !Object.is(entry[0], key) || !Object.is(entry[1], item)
        return entry
      })
      if (!changed) return value
      if (node.of === 'map') return new Map(entries)
      if (node.of === 'record') return Object.fromEntries(entries)
      const items = entries.map(([, item]) => item)
      return node.of === 'set' ? new Set(items) : items
    }
    case 'union':
      return inside(
        node.members.find((member) => matches(member, value, memo)),
        value,
      )
    case 'and':
      return node.members.reduce((item, member) => inside(member, item), value)
    case 'lazy':
      // Matching, diagnosis and the two stages here give different answers, so each needs its own key.
      return memo.once(memo.once(prepare, node, () => [{}, {}])[+final], value, () =>
        memo.descend(() => inside(node.get(), value)),
      )
    case 'optional':
      if (value !== undefined) return inside(node.inner, value)
      return node.preset && fill(node, memo, final)
    case 'transform': {
      const { apply } = node
      const item = inside(node.inner, value)
      return final ? apply(item) : item
    }
    default:
      node satisfies Leaf | NodeOf<'not'>
      return value
  }
}

function fill(node: NodeOf<'optional'>, memo: Memo, final: boolean): unknown {
  const preset = node.preset?.value
  const value = isFunction(preset) ? checkDefault(node, preset(), memo) : preset
  return value === undefined ? value : prepare(node.inner, value, memo, final)
}

/** Refuses a default that its own pattern rejects. */
export function checkDefault(node: NodeOf<'optional'>, value: unknown, memo: Memo): unknown {
  return matches(node, value, memo)
    ? value
    : refuse(
        `The default ${show(value)} does not match ${describe(node.inner)}: change one of them.`,
        memo.functionName,
      )
}
