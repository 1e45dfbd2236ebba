import { isArray, isFunction, isIterable, isObject, isRecord, isReference, isSame, isString } from '../base/values.js'
import { isYes, Memo, settled } from './memo.js'
import {
  isOrdinary,
  isRequired,
  itemAt,
  type Node,
  type NodeOf,
  type SchemaResult,
  type TypeName,
  takes,
} from './node.js'

const typeTests: Partial<Record<TypeName, (value: unknown) => boolean>> = {
  finite: Number.isFinite,
  integer: Number.isInteger,
  object: isObject,
  array: isArray,
  iterable: isIterable,
}

/** Whether a value belongs to a pattern. This is the meaning of every kind. */
export function matches(node: Node, value: unknown, memo: Memo = new Memo()): boolean {
  switch (node.kind) {
    case 'any':
      return true
    case 'literal':
      return isSame(node.value, value)
    case 'type':
      return typeTests[node.name]?.(value) ?? typeof value === node.name
    case 'instance':
      return isOrdinary(node.of) ? value instanceof node.of : memo.once(node.of, value, () => value instanceof node.of)
    case 'regexp':
      // Unlike `test`, `search` neither reads nor leaves a `lastIndex`.
      return isString(value) && value.search(node.regexp) >= 0
    case 'bound':
      return isWithin(node, value)
    case 'nonEmpty':
      return isNonEmpty(value)
    case 'predicate': {
      const { test } = node
      return memo.once(test, value, () => isYes(test(value), memo.functionName))
    }
    case 'schema':
      return !validate(node, value, memo).issues
    case 'shape':
      if (!isObject(value)) return false
      for (const [key, field] of node.fields) {
        const item = value[key]
        if (item === undefined && isRequired(field) && !(key in value)) return false
        if (!matches(field, item, memo)) return false
      }
      return !node.exact || hasNoOtherKeys(node, value)
    case 'tuple':
      if (!isArray(value) || !takes(node, value.length)) return false
      for (let index = 0; index < value.length; index++) {
        const item = itemAt(node, index)
        if (item && !matches(item, value[index], memo)) return false
      }
      return true
    case 'container': {
      const entries = entriesOf(node, value)
      if (!entries) return false
      for (const [key, item] of entries) {
        if (!matches(node.key, key, memo) || !matches(node.item, item, memo)) return false
      }
      return true
    }
    case 'union':
    case 'and': {
      const decisive = node.kind === 'union'
      for (const member of node.members) if (matches(member, value, memo) === decisive) return decisive
      return !decisive
    }
    case 'not':
      return !matches(node.inner, value, memo)
    case 'lazy':
      // Remembering each level keeps shared parts and backtracking from taking exponential time.
      return memo.once(node, value, () => memo.descend(() => matches(node.get(), value, memo)))
    case 'optional':
      return value === undefined || matches(node.inner, value, memo)
    case 'transform':
      return matches(node.inner, value, memo)
  }
}

export const hasNoOtherKeys = ({ fields }: NodeOf<'shape'>, value: unknown): boolean =>
  isRecord(value) && Object.keys(value).every((key) => fields.has(key))

/** A container's keys and items, holes included; nothing if the value is not of its type. */
export function entriesOf({ of }: NodeOf<'container'>, value: unknown): Iterable<[unknown, unknown]> | undefined {
  if (of === 'record') return isRecord(value) ? Object.entries(value) : undefined
  if (of === 'array') return isArray(value) ? Array.prototype.entries.call(value) : undefined
  return value instanceof (of === 'map' ? Map : Set) ? value.entries() : undefined
}

export const validate = ({ schema }: NodeOf<'schema'>, value: unknown, memo: Memo): SchemaResult =>
  // The Standard Schema specification fixes the result's form.
  memo.once(schema, value, () => settled(schema['~standard'].validate(value), memo.functionName) as SchemaResult)

function isWithin({ on, operator, limit }: NodeOf<'bound'>, value: unknown): boolean {
  if (on === 'date' ? !(value instanceof Date) : typeof value !== on) return false
  // The line above made it comparable with the limit; a date compares by its time.
  const position = value as typeof limit
  if (operator === '>=') return position >= limit
  if (operator === '<=') return position <= limit
  return operator === '>' ? position > limit : position < limit
}

function isNonEmpty(value: unknown): boolean {
  if (!isReference(value)) return isString(value) && value !== ''
  return Number(isFunction(value[Symbol.iterator]) ? (value.length ?? value.size) : Object.keys(value).length) > 0
}
