import { builtInFor, inherits } from '../base/realms.js'
import type { Callable } from '../base/values.js'
import type { Memo } from './memo.js'

/** The sets of values that need no further data. */
export type TypeName =
  | 'string'
  | 'number'
  | 'finite'
  | 'integer'
  | 'bigint'
  | 'boolean'
  | 'symbol'
  | 'function'
  | 'object'
  | 'array'
  | 'iterable'

export type Class = abstract new (...args: never) => unknown

export interface SchemaIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

export interface SchemaResult {
  readonly value?: unknown
  readonly issues?: readonly SchemaIssue[] | undefined
}

export interface Schema {
  readonly '~standard': {
    readonly vendor: string
    validate(value: unknown): unknown
    readonly jsonSchema?: Record<'input' | 'output', (options: { target: string; libraryOptions?: object }) => unknown>
  }
}

/** What each kind of pattern holds. Every `switch` on `kind` is exhaustive, so start a new kind here. */
interface Kinds {
  /** With `isSecret`, it marks the `and` that it is in. */
  any: { readonly isSecret?: true }
  literal: { readonly value: unknown }
  type: { readonly name: TypeName }
  instance: { readonly of: Class }
  /** A class, or one that extends it, as a value. */
  subclass: { readonly of: Class }
  regexp: { readonly regexp: RegExp }
  /** One end of a range. A date's limit is its time. */
  bound: {
    readonly on: 'number' | 'bigint' | 'string' | 'date'
    readonly operator: '>=' | '>' | '<=' | '<'
    readonly limit: number | bigint | string
  }
  /** In items or code points. With `countsUnits`, UTF-16 units may make up the least. */
  length: { readonly least: number; readonly most: number; readonly countsUnits?: boolean }
  predicate: { readonly test: Callable; readonly label: string }
  /** `hasStructure`: the `and` that it is in says what it asks for, and ranks for it. */
  schema: { readonly schema: Schema; readonly hasStructure?: true }
  shape: { readonly fields: ReadonlyMap<string | symbol, Node>; readonly exact?: boolean | undefined }
  tuple: { readonly items: readonly Node[]; readonly rest?: Node | undefined }
  /** `key` is `ANY` for an array or a set. */
  container: { readonly of: 'array' | 'set' | 'map' | 'record'; readonly key: Node; readonly item: Node }
  union: { readonly members: readonly Node[] }
  /** Tested from left to right, so that a member may rely on those before it. */
  and: { readonly members: readonly Node[] }
  not: { readonly inner: Node }
  lazy: { readonly get: () => Node }
  /** `preset` is a default, or a function that makes one. */
  optional: { readonly inner: Node; readonly preset?: { readonly value: unknown } | undefined }
  transform: { readonly inner: Node; readonly apply: Callable }
}

/** What any kind may have: a description, and facts worked out on first use. */
interface Derived {
  /** From `.describe`, for a pattern inside another. */
  description?: string
  traits?: number | undefined
  size?: number
  /** The test that `matches` runs, and how often it has. */
  compiled?(value: unknown, memo: Memo): boolean
  uses?: number
  outline?: Node
  /** By style. */
  texts?: string[]
  terms?: readonly Term[]
}

export type NodeOf<K extends keyof Kinds> = { readonly kind: K } & Kinds[K] & Derived

/** A pattern as plain data, which any copy of the package can read. */
export type Node = { [K in keyof Kinds]: NodeOf<K> }[keyof Kinds]

/** The kinds that only test the value: they hold no pattern and change nothing. */
export type Leaf = NodeOf<
  'any' | 'literal' | 'type' | 'instance' | 'subclass' | 'regexp' | 'bound' | 'length' | 'predicate'
>

/** Patterns that must all match. None is a union, an intersection or a wrapper. */
export type Term = readonly Node[]

export const ANY: Node = { kind: 'any' }

export const NOTHING: Node = { kind: 'union', members: [] }

const types: Partial<Record<TypeName, Node>> = {}

export function type(name: TypeName): Node {
  // One node for each type lets most comparisons end at an identity check.
  types[name] ??= { kind: 'type', name }
  return types[name]
}

export const literal = (value: unknown): Node => ({ kind: 'literal', value })

export const UNDEFINED: Node = literal(undefined)

export const shape = (fields: Iterable<readonly [string | symbol, Node]>, exact?: boolean): NodeOf<'shape'> => ({
  kind: 'shape',
  fields: new Map(fields),
  exact,
})

export const join = (kind: 'and' | 'union', members: readonly Node[]): Node =>
  (members.length === 1 && members[0]) || { kind, members }

interface Conjunction {
  node?: Node
  readonly longer: WeakMap<Node, Conjunction>
}

const conjunctions: Conjunction = { longer: new WeakMap() }

/** An intersection that is the same node each time for the same members, so that what is known of it is kept. */
export function allOf(nodes: readonly Node[]): Node {
  if (nodes.length < 2) return nodes[0] ?? ANY
  const members = [...new Set(nodes.flatMap((node) => (node.kind === 'and' ? node.members : node)))]
  let found = conjunctions
  for (const member of members) {
    const next = found.longer.get(member) ?? { longer: new WeakMap() }
    found.longer.set(member, next)
    found = next
  }
  found.node ??= join('and', members)
  return found.node
}

/** A parameter with a default, before a required one: it must be passed, but may be `undefined`. */
export const leadingDefault = (optional: Node): Node => ({ kind: 'and', members: [optional] })

/** The optional pattern inside `leadingDefault`, or else the pattern itself. */
export const asDeclared = (node: Node): Node =>
  (node.kind === 'and' && node.members.length === 1 && node.members[0]) || node

export const isRequired = (node: Node): boolean => node.kind !== 'optional'

/** A parameter's or field's pattern for when it is given. */
export const whenGiven = (node: Node): Node => (node.kind === 'optional' ? node.inner : node)

/** The same, for one that may be a `leadingDefault`. */
export const withoutDefault = (node: Node): Node => whenGiven(asDeclared(node))

/** The pattern of a tuple's item, or of a signature's parameter. */
export const itemAt = (tuple: Kinds['tuple'], index: number): Node | undefined => tuple.items[index] ?? tuple.rest

/** Whether a tuple or signature can be this long. */
export const takes = ({ items, rest }: Kinds['tuple'], count: number): boolean =>
  count < items.length ? items[count]?.kind === 'optional' : count === items.length || !!rest

/** How long a list of `count` items is once its defaults are filled in. */
export const lengthOf = ({ items }: Kinds['tuple'], count: number): number =>
  items.reduce((end, item, index) => (item.kind === 'optional' && item.preset ? Math.max(end, index + 1) : end), count)

/** Whether `instanceof` looks at nothing but the prototype chain. */
export const isOrdinary = (of: Class): boolean =>
  of[Symbol.hasInstance] === Function.prototype[Symbol.hasInstance] && !!of.prototype

/** The patterns directly inside this one. It does not look through `t.lazy`, which may never end. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'shape':
      return [...node.fields.values()]
    case 'tuple':
      return node.rest ? [...node.items, node.rest] : node.items
    case 'container':
      return [node.key, node.item]
    case 'union':
    case 'and':
      return node.members
    case 'not':
    case 'optional':
    case 'transform':
      return [node.inner]
    default:
      node satisfies Leaf | NodeOf<'schema' | 'lazy'>
      return []
  }
}

/** A lazy pattern's definition, unless it names something that is not declared yet. */
export function opened(node: NodeOf<'lazy'>): Node | undefined {
  try {
    return node.get()
  } catch {
    // Whichever value gets this far will meet the error.
    return undefined
  }
}

/** The user's code that a pattern itself runs to match a value. */
export function askerOf(node: Node): unknown {
  if (node.kind === 'predicate') return node.test
  if (node.kind === 'schema') return node.schema
  return node.kind === 'instance' && !isOrdinary(node.of) ? node.of : undefined
}

/** These patterns, and those inside them that are tested against the value itself rather than a part of it. */
export function atTop(nodes: readonly Node[], opensLazy = false): Node[] {
  const found = new Set(nodes)
  for (const node of found) {
    const inner = node.kind === 'lazy' ? opensLazy && opened(node) : 'inner' in node && node.inner
    for (const part of 'members' in node ? node.members : inner ? [inner] : []) found.add(part)
  }
  return [...found]
}

export const hasAtTop = (node: Node, kind: Node['kind']): boolean => atTop([node]).some((part) => part.kind === kind)

export const descends = (sub: Class | Callable, base: Class): boolean =>
  sub === base || (!!base.prototype && (inherits(sub.prototype, base.prototype) || builtInFor(sub) === Object(base)))

export const isMarkedSecret = (node: Node): boolean =>
  node.kind === 'and' && node.members.some((member) => member.kind === 'any' && member.isSecret)
