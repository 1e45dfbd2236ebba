import { show } from '../base/show.js'
import { needFunction, needString, refuse } from '../base/validate.js'
import {
  type Callable,
  type Fields,
  hasParent,
  isArray,
  isFunction,
  isObject,
  isReference,
  sharedKey,
} from '../base/values.js'
import { nameOf } from './describe.js'
import { NOT_ASYNC } from './memo.js'
import {
  type Class,
  isRequired,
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
  const { node, isRest } = toParameter(pattern, depth)
  return isRest ? refuse('t.rest must come last in a signature or tuple.') : node
}

export function toTuple(parameters: readonly Parameter[]): NodeOf<'tuple'> {
  const items = parameters.map(({ node }) => node)
  const rest = parameters.at(-1)?.isRest ? items.pop() : undefined
  items.forEach((item, index) => {
    const before = index && items[index - 1]
    if (parameters[index]?.isRest) refuse('t.rest must come last in a signature or tuple.')
    if (before && !isRequired(before) && isRequired(item)) refuse('Required parameters must come before optional ones.')
  })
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
export const toInstance = (of: Callable): Node => ({ kind: 'instance', of: of as unknown as Class })

const isSchema = (pattern: Fields): pattern is Fields & Schema =>
  isReference(pattern['~standard']) && isFunction(pattern['~standard'].validate)

function parse(pattern: unknown, depth: number): Node {
  if (!isReference(pattern)) return literal(pattern)
  if (depth > 100) refuse('A pattern contains itself: use t.lazy(() => pattern).')
  if (isSchema(pattern)) return { kind: 'schema', schema: pattern }
  if (isFunction(pattern)) return parseFunction(pattern)
  if (isArray(pattern)) return toTuple(Array.from(pattern, (item) => toParameter(item, depth + 1)))
  if (pattern instanceof RegExp) {
    return { kind: 'regexp', regexp: new RegExp(pattern.source, pattern.flags.replace('g', '')) }
  }
  if (hasParent(pattern)) refuse(`An instance of ${show(pattern)} is not a pattern: use its class, a shape or t.when.`)
  return shape(Reflect.ownKeys(pattern).map((key) => [key, toNode(pattern[key], depth + 1)]))
}

function parseFunction(pattern: Callable): Node {
  const name = typesByConstructor.get(pattern)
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
    if (/^\p{Lu}/u.test(pattern.name)) {
      refuse(`${nameOf(pattern, '')} could be a class or a predicate: wrap it in t.instanceOf or t.when.`)
    }
  }
  return toPredicate(pattern)
}
