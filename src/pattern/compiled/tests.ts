// The meaning of every kind of pattern, as closures.

import { builtInFor, isInstance, NativeDate } from '../../base/realms.js'
import { isArray, isFunction, isIterable, isObject, isRecord, isReference, isString } from '../../base/values.js'
import { lengthTest } from '../length.js'
import { isYes, type Memo, SCHEMA_NOT_ASYNC, settled } from '../memo.js'
import {
  descends,
  isOrdinary,
  isRequired,
  join,
  type Node,
  type NodeOf,
  type Schema,
  type SchemaResult,
  type TypeName,
  takes,
} from '../node.js'
import { choicesOf, tagsOf } from '../tags.js'
import { has, LAZY } from '../traits.js'
import { type Compiler, deferred, type Test } from './parts.js'

// Each is written out, since a `typeof` compared with a variable is a slow one.
const byType: Record<TypeName, (value: unknown) => boolean> = {
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number',
  bigint: (value) => typeof value === 'bigint',
  boolean: (value) => typeof value === 'boolean',
  symbol: (value) => typeof value === 'symbol',
  function: isFunction,
  finite: Number.isFinite,
  integer: Number.isInteger,
  object: isObject,
  array: isArray,
  iterable: isIterable,
}

export const isValue = (wanted: unknown): ((value: unknown) => boolean) =>
  Number.isNaN(wanted) ? Number.isNaN : (value) => value === wanted

/** Builds the test of one pattern, from those of its parts. */
export function buildTest(node: Node, compiler: Compiler): Test {
  const { test } = compiler
  switch (node.kind) {
    case 'any':
      return () => true
    case 'literal':
      return isValue(node.value)
    case 'type':
      return byType[node.name]
    case 'instance': {
      const { of } = node
      if (builtInFor(of)) return (value) => isInstance(value, of)
      const isOfClass = (value: unknown): boolean => value instanceof of
      return isOrdinary(of) ? isOfClass : asking(of, isOfClass)
    }
    case 'subclass': {
      const { of } = node
      return (value) => isFunction(value) && descends(value, of)
    }
    case 'regexp': {
      const { regexp } = node
      return (value) => {
        regexp.lastIndex = 0
        return isString(value) && regexp.test(value)
      }
    }
    case 'bound':
      return boundTest(node)
    case 'length':
      return lengthTest(node)
    case 'predicate': {
      const predicate = node.test
      return asking(predicate, (value, memo) => isYes(predicate(value), memo.functionName))
    }
    case 'schema': {
      const { schema } = node
      const validate = validatorOf(schema)
      return (value, memo) =>
        !(memo.remembers ? memo.once(schema, value, validate) : memo.note(schema, value, validate(value, memo))).issues
    }
    case 'shape':
      return shapeTest(node, compiler)
    case 'tuple': {
      const items = node.items.map(test)
      const rest = node.rest && test(node.rest)
      return (value, memo) => {
        if (!isArray(value) || !takes(node, value.length)) return false
        for (let index = 0; index < value.length; index++)
          if (!(items[index] ?? rest)?.(value[index], memo)) return false
        return true
      }
    }
    case 'container':
      return containerTest(node, test(node.key), test(node.item))
    case 'union':
      return unionTest(node, compiler)
    case 'and':
      return joined(node.members.map(test), (a, b) => (value, memo) => a(value, memo) && b(value, memo), true)
    case 'not': {
      const inner = test(node.inner)
      return (value, memo) => !inner(value, memo)
    }
    case 'lazy':
      return deferred(() => test(node.get()))
    case 'optional': {
      const inner = test(node.inner)
      return (value, memo) => value === undefined || inner(value, memo)
    }
    case 'transform':
      return test(node.inner)
  }
}

const asking =
  (asker: unknown, ask: Test): Test =>
  (value, memo) =>
    memo.remembers ? memo.once(asker, value, ask) : ask(value, memo)

export const validatorOf = (schema: Schema): ((value: unknown, memo: Memo) => SchemaResult) => {
  // Some libraries build this object anew each time that it is read.
  const standard = schema['~standard']
  // The Standard Schema specification fixes the result's form.
  return (value, memo) => settled(standard.validate(value), memo.functionName, SCHEMA_NOT_ASYNC) as SchemaResult
}

/** Joins tests in pairs, which engines inline better than a loop, and as a balanced tree, which keeps the stack short. */
function joined(tests: readonly Test[], pair: (a: Test, b: Test) => Test, ifNone: boolean): Test {
  const half = tests.length >> 1
  if (!half) return tests[0] ?? (() => ifNone)
  return pair(joined(tests.slice(0, half), pair, ifNone), joined(tests.slice(half), pair, ifNone))
}

function boundTest({ on, operator, limit }: NodeOf<'bound'>): Test {
  const end = Number(limit)
  // Numbers are the commonest, and an engine inlines these where it would not a call through `isOfType`.
  if (on === 'number' && operator === '>=') return (value) => typeof value === 'number' && value >= end
  if (on === 'number' && operator === '<=') return (value) => typeof value === 'number' && value <= end
  if (on === 'number' && operator === '<') return (value) => typeof value === 'number' && value < end
  const isOfType = on === 'date' ? (value: unknown) => isInstance(value, NativeDate) : byType[on]
  // A date compares by its time.
  const isComparable = (value: unknown): value is typeof limit => isOfType(value)
  if (operator === '>=') return (value) => isComparable(value) && value >= limit
  if (operator === '<=') return (value) => isComparable(value) && value <= limit
  if (operator === '>') return (value) => isComparable(value) && value > limit
  return (value) => isComparable(value) && value < limit
}

function shapeTest({ fields, exact }: NodeOf<'shape'>, compiler: Compiler): Test {
  const checks = [...fields].map(([key, field]) => ({ key, test: compiler.test(field), isNeeded: isRequired(field) }))
  return (value, memo) => {
    if (!isObject(value)) return false
    for (const { key, test, isNeeded } of checks) {
      const item = value[key]
      if ((item === undefined && isNeeded && !(key in value)) || !test(item, memo)) return false
    }
    return !exact || (isRecord(value) && Object.keys(value).every((key) => fields.has(key)))
  }
}

function containerTest(node: NodeOf<'container'>, key: Test, item: Test): Test {
  if (node.of === 'array') {
    return (value, memo) => {
      if (!isArray(value)) return false
      for (let index = 0; index < value.length; index++) if (!item(value[index], memo)) return false
      return true
    }
  }
  return (value, memo) => {
    const entries = entriesOf(node, value)
    if (!entries) return false
    for (const entry of entries) if (!key(entry[0], memo) || !item(entry[1], memo)) return false
    return true
  }
}

/** A container's keys and items, holes included; nothing if the value is not of its type. */
export function entriesOf({ of }: NodeOf<'container'>, value: unknown): Iterable<[unknown, unknown]> | undefined {
  if (of === 'record') return isRecord(value) ? Object.entries(value) : undefined
  if (of === 'array') return isArray(value) ? Array.prototype.entries.call(value) : undefined
  return isInstance<Map<unknown, unknown> | Set<unknown>>(value, of === 'map' ? Map : Set) ? value.entries() : undefined
}

function unionTest(node: NodeOf<'union'>, compiler: Compiler): Test {
  const choices = choicesOf(node)
  if (choices && choices.length > 8) {
    const set = new Set(choices)
    return (value) => set.has(value)
  }
  const literals = node.members.filter(({ kind }) => kind === 'literal')
  if (literals.length > 8) {
    const others = node.members.filter(({ kind }) => kind !== 'literal')
    return compiler.test(join('union', [join('union', literals), join('union', others)]))
  }
  const anyOf = (members: readonly Node[]): Test =>
    joined(members.map(compiler.test), (a, b) => (value, memo) => a(value, memo) || b(value, memo), false)
  const compile = (): Test => {
    const tags = tagsOf(node)
    if (!tags) return anyOf(node.members)
    const byTag = new Map([...tags.members].map(([tag, members]) => [tag, anyOf(members)]))
    const untagged = anyOf(tags.untagged)
    return (value, memo) => ((isReference(value) && byTag.get(value[tags.key])) || untagged)(value, memo)
  }
  if (!has(node, LAZY)) return compile()
  // Finding the tags opens lazy members, which must wait for a value.
  let test: Test | undefined
  return (value, memo) => {
    test ??= compile()
    return test(value, memo)
  }
}
