import { mustBe, needFunction, refuse } from '../base/validate.js'
import { isFunction, isObject, isReference, isString } from '../base/values.js'
import type { Builders } from '../types/builders.js'
import { describe } from './describe.js'
import { ANY, join, type Node, type NodeOf, shape, type TypeName, type } from './node.js'
import { cannotBe, PatternObject } from './pattern.js'
import { toClass, toInstance, toNode, toParameter, toPredicate } from './shorthand.js'

const pattern = (node: Node): PatternObject => new PatternObject({ node })

const typed = (name: TypeName): PatternObject => pattern(type(name))

const container =
  (of: NodeOf<'container'>['of']) =>
  (...parts: unknown[]): PatternObject => {
    // Left out, a part would be the literal `undefined`.
    if (parts.length !== (of === 'map' ? 2 : 1) && !(of === 'record' && parts.length === 2))
      refuse(`t.${of} takes a pattern for its ${of === 'map' ? 'keys and one for its ' : ''}items.`)
    const item = toNode(parts.pop())
    const key = parts.length ? toNode(parts[0]) : ANY
    if (of === 'record' && cannotBe(key, type('string'))) {
      refuse(`The keys of a record are strings, so none is ${describe(key)}: use a regular expression, or t.map.`)
    }
    return pattern({ kind: 'container', of, key, item })
  }

/** The values of a TypeScript enum, without the names that a numeric one also holds. */
function valuesOfEnum(members: unknown): unknown[] {
  if (!isObject(members)) mustBe('The argument of t.enum', 'an enum', members)
  const isReverse = ([key, value]: [string, unknown]): boolean =>
    isString(value) && typeof members[value] === 'number' && `${members[value]}` === key
  // A namespace of the same name may have added functions.
  const entries = Object.entries(members).filter((entry) => !isReverse(entry) && !isReference(entry[1]))
  return entries.length ? [...new Set(entries.map(([, value]) => value))] : refuse('t.enum needs at least one member.')
}

const joined = (kind: 'and' | 'union', members: unknown[]): PatternObject =>
  members.length
    ? pattern(
        join(
          kind,
          members.map((member) => toNode(member)),
        ),
      )
    : refuse('t.union, t.and and t.oneOf need at least one member.')

const builders: Record<keyof Builders, unknown> = {
  any: pattern(ANY),
  string: typed('string'),
  number: typed('number'),
  finite: typed('finite'),
  integer: typed('integer'),
  bigint: typed('bigint'),
  boolean: typed('boolean'),
  symbol: typed('symbol'),
  function: typed('function'),
  object: typed('object'),
  iterable: typed('iterable'),
  of: (shorthand: unknown) => new PatternObject(toParameter(shorthand)),
  oneOf: (...values: unknown[]) =>
    joined(
      'union',
      values.map((value) => (isReference(value) ? mustBe('A choice', 'a primitive (see t.union)', value) : value)),
    ),
  enum: (members: unknown) => joined('union', valuesOfEnum(members)),
  union: (...members: unknown[]) => joined('union', members),
  and: (...members: unknown[]) => joined('and', members),
  not: (inner: unknown) => pattern({ kind: 'not', inner: toNode(inner) }),
  array: container('array'),
  set: container('set'),
  record: container('record'),
  map: container('map'),
  exact(fields: unknown) {
    const node = toNode(fields)
    return node.kind === 'shape'
      ? pattern(shape(node.fields, true))
      : mustBe('The argument of t.exact', 'a shape', fields)
  },
  instanceOf: (of: unknown) =>
    isFunction(of) && (of.prototype || Object.hasOwn(of, Symbol.hasInstance))
      ? pattern(toInstance(of))
      : mustBe('The argument of t.instanceOf', 'a class', of),
  subclassOf: (of: unknown) =>
    isFunction(of) && of.prototype
      ? pattern({ kind: 'subclass', of: toClass(of) })
      : mustBe('The argument of t.subclassOf', 'a class', of),
  when: (predicate: unknown, label?: unknown) => pattern(toPredicate(predicate, label)),
  lazy(define: unknown) {
    const make = needFunction(define, 'The argument of t.lazy')
    let node: Node | undefined
    const self: PatternObject = pattern({
      kind: 'lazy',
      get() {
        node ??= toNode(make(self))
        return node
      },
    })
    return self
  },
  rest: (item: unknown) => new PatternObject({ ...toParameter(item), node: toNode(item), isRest: true }),
}

/**
 * The built-in patterns, and the builders of new ones.
 * @example
 * const port = t.integer.min(1).max(65535).named('port').default(8080)
 * port.test(80) // true
 */
// The static types describe values that exist only for the compiler, so the two are joined by a cast.
export const t = Object.freeze(builders) as Builders
