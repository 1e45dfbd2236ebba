// From JSON Schema to a pattern. Keywords that no pattern can say are left out, which only makes it wider.

import { tidy } from '../base/show.js'
import { cached, isArray, isObject, isReference, isString, remember } from '../base/values.js'
import { STRUCTURE_OF } from '../pattern/describe.js'
import { ANY, join, literal, NOTHING, type Node, type Schema, shape, type } from '../pattern/node.js'
import { type JsonObject, jsonSchemaOf } from './standard.js'

/** The pattern for a keyword that only the schema can judge: `format`, `pattern`, `multipleOf` or `uniqueItems`. */
export type Constraint = (keyword: string, json: JsonObject) => Node

const BOUNDS = { minimum: '>=', exclusiveMinimum: '>', maximum: '<=', exclusiveMaximum: '<' } as const

const listAt = (json: JsonObject, keyword: string): unknown[] => (isArray(json[keyword]) ? json[keyword] : [])

const numberAt = (json: JsonObject, keyword: string): number | undefined =>
  typeof json[keyword] === 'number' ? json[keyword] : undefined

/** An intersection that prints as its members would be written. */
function narrowed(nodes: readonly Node[]): Node {
  const members = nodes.flatMap((node) => (node.kind === 'and' ? node.members : node)).filter((node) => node !== ANY)
  return members.length ? join('and', [...new Set(members)]) : ANY
}

function lengths(json: JsonObject, noun: string): Node[] {
  const [least, most] = [numberAt(json, `min${noun}`), numberAt(json, `max${noun}`)]
  // Some libraries count UTF-16 units, of which a string may have more than it has code points.
  const shortest: Node[] = least ? [{ kind: 'length', least, most: Number.POSITIVE_INFINITY, countsUnits: true }] : []
  return most === undefined ? shortest : [...shortest, { kind: 'length', least: 0, most }]
}

class Translator {
  /** Nothing while a definition is being translated. */
  readonly #definitions = new Map<unknown, Node | undefined>()

  constructor(
    private readonly root: JsonObject,
    private readonly constraint: Constraint,
  ) {}

  definition(json: unknown): Node {
    if (!this.#definitions.has(json)) {
      this.#definitions.set(json, undefined)
      this.#definitions.set(json, this.#node(json))
    }
    return this.#definitions.get(json) ?? { kind: 'lazy', get: () => this.definition(json) }
  }

  #referred(pointer: unknown): Node {
    if (!isString(pointer) || !/^#(?:\/|$)/.test(pointer)) return ANY
    const keys = pointer
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    const within = (holder: unknown, key: string): unknown =>
      isReference(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined
    return this.definition(keys.reduce(within, this.root))
  }

  /** `outer` is the type that a member of `allOf` leaves unsaid. */
  #node(json: unknown, outer?: unknown): Node {
    if (!isObject(json)) return json === false ? NOTHING : ANY
    // A file is described as a string, and is none.
    if (json.contentEncoding === 'binary') return ANY
    if (json.not === true || (isObject(json.not) && !Object.keys(json.not).length)) return NOTHING
    const values = 'const' in json ? [json.const] : isArray(json.enum) ? json.enum : undefined
    if (values && !values.some(isReference)) return join('union', values.map(literal))
    const declared = json.type ?? outer
    const types = (isArray(declared) ? declared : [declared]).filter(isString)
    const members = (keyword: string): Node[] => listAt(json, keyword).map((member) => this.#node(member, declared))
    return narrowed([
      ...(types.length
        ? [
            join(
              'union',
              types.map((name) => this.#typed(json, name)),
            ),
          ]
        : []),
      ...('$ref' in json ? [this.#referred(json.$ref)] : []),
      ...members('allOf'),
      ...['anyOf', 'oneOf'].flatMap((keyword) => (keyword in json ? join('union', members(keyword)) : [])),
    ])
  }

  #constraints(json: JsonObject, ...keywords: string[]): Node[] {
    return keywords.flatMap((keyword) => (json[keyword] ? this.constraint(keyword, json) : []))
  }

  #typed(json: JsonObject, name: string): Node {
    switch (name) {
      case 'null':
        return literal(null)
      case 'boolean':
        return type(name)
      case 'string':
        return narrowed([type(name), ...lengths(json, 'Length'), ...this.#constraints(json, 'format', 'pattern')])
      case 'number':
      case 'integer': {
        const bounds = Object.entries(BOUNDS).flatMap(([keyword, operator]): Node[] => {
          const limit = numberAt(json, keyword)
          // zod bounds every integer by the safe range, which says nothing to a reader.
          return limit === undefined || Math.abs(limit) === Number.MAX_SAFE_INTEGER
            ? []
            : [{ kind: 'bound', on: 'number', operator, limit }]
        })
        return narrowed([type(name), ...bounds, ...this.#constraints(json, 'multipleOf')])
      }
      case 'array':
        return narrowed([...this.#array(json), ...this.#constraints(json, 'uniqueItems')])
      case 'object':
        return narrowed([this.#object(json), ...lengths(json, 'Properties')])
      default:
        return ANY
    }
  }

  #array(json: JsonObject): Node[] {
    const [prefix, least, most] = [
      listAt(json, 'prefixItems'),
      numberAt(json, 'minItems') ?? 0,
      numberAt(json, 'maxItems'),
    ]
    if (!prefix.length)
      return [{ kind: 'container', of: 'array', key: ANY, item: this.#node(json.items) }, ...lengths(json, 'Items')]
    const items = prefix.map(
      (item, index): Node => (index < least ? this.#node(item) : { kind: 'optional', inner: this.#node(item) }),
    )
    const isClosed = json.items === false || most === prefix.length
    const beyond = { minItems: least > prefix.length && least, maxItems: most !== prefix.length && most }
    return [{ kind: 'tuple', items, rest: isClosed ? undefined : this.#node(json.items) }, ...lengths(beyond, 'Items')]
  }

  #object(json: JsonObject): Node {
    const required = listAt(json, 'required').filter(isString)
    const properties = new Map(Object.entries(isObject(json.properties) ? json.properties : {}))
    // With patterns for names, it is not known which fields are additional.
    const others = 'patternProperties' in json ? undefined : json.additionalProperties
    const isRecordLike = !properties.size && (isObject(others) || 'propertyNames' in json)
    const fields = [...new Set([...properties.keys(), ...required])].map((name): [string, Node] => {
      const inner = this.#node(properties.get(name) ?? others)
      return [name, required.includes(name) ? inner : { kind: 'optional', inner }]
    })
    const named =
      fields.length || others === false ? shape(fields, others === false) : isRecordLike ? ANY : type('object')
    if (!isRecordLike) return named
    const key = this.#node(json.propertyNames, 'propertyNames' in json ? 'string' : undefined)
    return narrowed([
      { kind: 'container', of: 'record', key: key === type('string') ? ANY : key, item: this.#node(others) },
      named,
    ])
  }
}

export const translate = (json: JsonObject, constraint: Constraint): Node =>
  new Translator(json, constraint).definition(json)

/** Such a format says more to a reader than the long expression that comes with it. */
const WELL_KNOWN = /^(?:email|uuid|date|time|date-time|duration|ipv[46])$/

const claims = new Map<string, Node>()

/** It lets all through, since a `pattern` has lost its flags and the schema checks anyway. But it prints, and ranks. */
const claim: Constraint = (keyword, { format, [keyword]: value }) => {
  if (keyword === 'pattern' && WELL_KNOWN.test(`${format}`)) return ANY
  const label =
    keyword === 'format'
      ? `${value}`
      : keyword === 'pattern'
        ? `/${value}/`
        : keyword === 'multipleOf'
          ? `multiple of ${value}`
          : 'unique'
  return remember(claims, label, () => ({ kind: 'predicate', test: () => true, label: tidy(label, 40) }))
}

/** A pattern that takes in whatever the schema's JSON Schema does. Nothing if it has none, or that says nothing. */
export const structureOf: (schema: Schema) => Node | undefined = cached((schema) => {
  const json = jsonSchemaOf(schema)
  const node = json && translate(json, claim)
  return node === ANY ? undefined : node
})

/** From now on, a bare schema prints as its structure. The core cannot do that alone, and stays small for it. */
export function printSchemasByStructure(): void {
  Reflect.set(globalThis, STRUCTURE_OF, structureOf)
}
