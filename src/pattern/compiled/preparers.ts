// What the implementation gets for every kind of pattern, as closures.

import { show } from '../../base/show.js'
import { refuse } from '../../base/validate.js'
import { define, isArray, isFunction, isObject, isPlain, put } from '../../base/values.js'
import { describe } from '../describe.js'
import { type Leaf, lengthOf, type Node, type NodeOf } from '../node.js'
import { reaches } from '../reach.js'
import { membersFor, tagsOf } from '../tags.js'
import { SECRET } from '../traits.js'
import { copyOf } from './copy.js'
import { merging } from './merge.js'
import { type Compiler, deferred, type Preparer } from './parts.js'
import { entriesOf, validatorOf } from './tests.js'

export const unchanged = (value: unknown): unknown => value

/** Builds the preparer of one pattern, from those of its parts. */
export function buildPreparer(node: Node, compiler: Compiler): Preparer {
  const { prepare, test, isFinal } = compiler
  switch (node.kind) {
    case 'schema': {
      if (!isFinal) return unchanged
      const { schema } = node
      const validate = validatorOf(schema)
      return (value, memo) => {
        const result = memo.once(schema, value, validate)
        return result.issues ? value : result.value
      }
    }
    case 'shape':
      return shapePreparer(node, compiler)
    case 'tuple':
      return listPreparer(node.items.map(prepare), node.rest ? prepare(node.rest) : unchanged, lengthOf(node, 0))
    case 'container':
      return node.of === 'array' ? listPreparer([], prepare(node.item), 0) : containerPreparer(node, compiler)
    case 'union': {
      const tags = tagsOf(node)
      const compiled = new Map(node.members.map((member) => [member, [test(member), prepare(member)] as const]))
      return (value, memo) => {
        for (const member of membersFor(node, tags, value)) {
          const pair = compiled.get(member)
          if (pair?.[0](value, memo)) return pair[1](value, memo)
        }
        return value
      }
    }
    case 'and': {
      const inTurn = node.members
        .map(prepare)
        .reduce((first, then) =>
          then === unchanged ? first : first === unchanged ? then : (value, memo) => then(first(value, memo), memo),
        )
      return (isFinal && merging(node, compiler, inTurn)) || inTurn
    }
    case 'lazy':
      return deferred(() => prepare(node.get()))
    case 'optional': {
      const inner = prepare(node.inner)
      const preset = node.preset?.value
      if (inner === unchanged && !isFunction(preset)) return (value) => (value === undefined ? preset : value)
      const fits = test(node)
      return (value, memo) => {
        if (value !== undefined) return inner(value, memo)
        const filled = isFunction(preset) ? preset() : preset
        if (filled !== preset && !fits(filled, memo)) refuseDefault(node, filled, memo.functionName)
        return filled === undefined ? filled : inner(filled, memo)
      }
    }
    case 'transform': {
      const { apply } = node
      const inner = prepare(node.inner)
      return isFinal ? (value, memo) => apply(inner(value, memo)) : inner
    }
    default:
      node satisfies Leaf | NodeOf<'not'>
      return unchanged
  }
}

export const refuseDefault = (node: NodeOf<'optional'>, value: unknown, functionName?: string): never =>
  refuse(
    `The default ${reaches(node, SECRET) ? 'of a secret' : show(value)} does not match ${describe(node.inner)}: change one of them.`,
    functionName,
  )

function shapePreparer({ fields }: NodeOf<'shape'>, compiler: Compiler): Preparer {
  const changes = [...fields]
    .map(([key, field]) => ({ key, prepare: compiler.prepare(field) }))
    .filter(({ prepare }) => prepare !== unchanged)
  return (value, memo) => {
    if (!isObject(value)) return value
    let copy = value
    for (const { key, prepare } of changes) {
      const item = value[key]
      const prepared = prepare(item, memo)
      if (Object.is(prepared, item)) continue
      if (copy === value) copy = copyOf(value)
      if (isPlain(value)) put(copy, key, prepared)
      else define(copy, key, prepared)
    }
    return copy
  }
}

/** `shortest` is the length that takes in every default. */
const listPreparer =
  (items: readonly Preparer[], rest: Preparer, shortest: number): Preparer =>
  (value, memo) => {
    if (!isArray(value)) return value
    let copy = value
    for (let index = 0; index < value.length || index < shortest; index++) {
      const item = value[index]
      const prepared = (items[index] ?? rest)(item, memo)
      if (index < value.length && Object.is(prepared, item)) continue
      if (copy === value) copy = [...value]
      copy[index] = prepared
    }
    return copy
  }

function containerPreparer(node: NodeOf<'container'>, compiler: Compiler): Preparer {
  const [prepareKey, prepareItem] = [compiler.prepare(node.key), compiler.prepare(node.item)]
  return (value, memo) => {
    let isChanged = false
    const entries: [unknown, unknown][] = []
    for (const [key, item] of entriesOf(node, value) ?? []) {
      const entry: [unknown, unknown] = [prepareKey(key, memo), prepareItem(item, memo)]
      isChanged ||= !Object.is(entry[0], key) || !Object.is(entry[1], item)
      entries.push(entry)
    }
    if (!isChanged) return value
    if (node.of === 'set') return new Set(entries.map(([, item]) => item))
    return node.of === 'map' ? new Map(entries) : Object.fromEntries(entries)
  }
}
