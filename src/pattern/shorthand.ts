import { builtInFor, isInstance } from '../base/realms.js'
import { show } from '../base/show.js'
import { needFunction, needString, refuse } from '../base/validate.js'
import {
  type Callable,
  cached,
  type Fields,
  hasParent,
  isArray,
  isFunction,
  isObject,
  isReference,
  isString,
  sharedKey,
} from '../base/values.js'
import { nameOf } from './describe.js'
import { NOT_ASYNC } from './memo.js'
import {
  type Class,
  join,
  leadingDefault,
  literal,
  type Node,
  type NodeOf,
  type Schema,
  shape,
  type TypeName,
  type,
} from './node.js'

/** A pattern with what it says as a parameter. */
export interface Parameter {
  readonly node: Node
  readonly name?: string | undefined
  readonly description?: string | undefined
  readonly isRest?: boolean | undefined
}

/** Where a pattern object keeps its `Parameter`. */
export const PARAMETER: symbol = sharedKey('pattern')

const typesByConstructor = new Map<unknown, TypeName>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Symbol, 'symbol'],
  [Array, 'array'],
])

export const toParameter = (pattern: unknown, depth = 0): Parameter =>
  // Only this library writes under that key.
  (isReference(pattern) && (pattern[PARAMETER] as Parameter | undefined)) || { node: parse(pattern, depth) }

/** Reads a pattern, or a shorthand for one, in a place where `t.rest` cannot stand. */
export function toNode(pattern: unknown, depth = 0): Node {
  const parameter = toParameter(pattern, depth)
  return parameter.isRest ? refuse('t.rest must come last in a signature or tuple.') : describedNode(parameter)
}

/** A copy, since one node may be in many patterns. */
const describedNode = ({ node, description }: Parameter): Node =>
  description === undefined ? node : { ...node, description }

export function toTuple(parameters: readonly Parameter[]): NodeOf<'tuple'> {
  const items = parameters.map(({ node }) => node)
  const rest = parameters.at(-1)?.isRest ? items.pop() : undefined
  let isBeforeRequired = false
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index]
    if (parameters[index]?.isRest) refuse('t.rest must come last in a signature or tuple.')
    if (item?.kind !== 'optional') isBeforeRequired = true
    else if (isBeforeRequired) {
      items[index] = item.preset
        ? leadingDefault(item)
        : refuse('Required parameters must come before optional ones, unless those have a default.')
    }
  }
  return { kind: 'tuple', items, rest, traits: undefined }
}

export function toPredicate(predicate: unknown, label?: unknown): NodeOf<'predicate'> {
  const test = needFunction(predicate, 'A predicate')
  if (Object.prototype.toString.call(test) === '[object AsyncFunction]') refuse(NOT_ASYNC)
  return {
    kind: 'predicate',
    test,
    label: nameOf({ name: needString(label ?? '', 'A label') }, nameOf(test, 'predicate')),
  }
}

// Any function can stand on the right of `instanceof`, which is all that a class is used for.
export const toClass = (of: Callable): Class => (builtInFor(of) ?? of) as unknown as Class

export const toInstance = (of: Callable): Node => ({ kind: 'instance', of: toClass(of) })

/** A function with a `match` guard, such as an action creator of Redux Toolkit. One node each keeps it equal to itself. */
const toMatcher = cached((creator: Callable & Fields): Node => {
  const tag = isString(creator.type) && `${creator}` === creator.type ? creator.type : undefined
  const match = needFunction(creator.match, 'match')
  const guard = toPredicate(
    (value: unknown) => match.call(creator, value),
    `${tag ?? nameOf(creator, 'matcher')}.match`,
  )
  // One that prints as its `type` matches only actions of that type, which the index can use.
  return tag === undefined ? guard : join('and', [shape([['type', literal(tag)]]), guard])
})

const isSchema = (pattern: Fields): pattern is Fields & Schema =>
  isReference(pattern['~standard']) && isFunction(pattern['~standard'].validate)

function parse(pattern: unknown, depth: number): Node {
  if (!isReference(pattern)) return literal(pattern)
  if (depth > 100) refuse('A pattern contains itself: use t.lazy(() => pattern).')
  if (isSchema(pattern)) return { kind: 'schema', schema: pattern }
  if (isFunction(pattern)) return parseFunction(pattern)
  if (isArray(pattern))
    return toTuple(
      Array.from(pattern, (item) => toParameter(item, depth + 1)).map((item) => ({
        ...item,
        node: describedNode(item),
      })),
    )
  if (isInstance(pattern, RegExp)) {
    return { kind: 'regexp', regexp: new RegExp(pattern.source, pattern.flags.replace('g', '')) }
  }
  if (hasParent(pattern)) refuse(`An instance of ${show(pattern)} is not a pattern: use its class, a shape or t.when.`)
  return shape(Reflect.ownKeys(pattern).map((key) => [key, toNode(pattern[key], depth + 1)]))
}

function parseFunction(pattern: Callable & Fields): Node {
  const name = typesByConstructor.get(builtInFor(pattern))
  if (name) return type(name)
  const { prototype } = pattern
  if (isFunction(prototype)) return toInstance(pattern)
  if (isObject(prototype) || isArray(prototype)) {
    // Only `class` and the built-in constructors make `prototype` read-only.
    const isClass =
      !Object.getOwnPropertyDescriptor(pattern, 'prototype')?.writable ||
      hasParent(prototype) ||
      Reflect.ownKeys(prototype).some((key) => key !== 'constructor')
    if (isClass) return toInstance(pattern)
    if (/^\p{Lu}/u.test(pattern.name) && !isFunction(pattern.match)) {
      refuse(`${nameOf(pattern, '')} could be a class or a predicate: wrap it in t.instanceOf or t.when.`)
    }
  }
  return isFunction(pattern.match) ? toMatcher(pattern) : toPredicate(pattern)
}
