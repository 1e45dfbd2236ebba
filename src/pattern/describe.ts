import { show, tidy } from '../base/show.js'
import { cached, isFunction, isString } from '../base/values.js'
import { type Node, whenGiven } from './node.js'

/** Ways to describe a pattern, as bits. */
export const WITHOUT_DEFAULTS = 1
const INSIDE_LAZY = 2

/** A part that is used twice at each level would double the text. */
const MAX_PART_LENGTH = 10_000

const textsOf = cached((_node: Node): string[] => [])

/** A pattern as text, close to how TypeScript would write its type. */
export function describe(node: Node, style = 0): string {
  const texts = textsOf(node)
  texts[style] ??= write(node, style)
  return texts[style]
}

function write(node: Node, style: number): string {
  const part = (inner: Node): string => describePart(inner, style)
  switch (node.kind) {
    case 'any':
      return 'any'
    case 'literal':
      return show(node.value)
    case 'type':
      return node.name
    case 'instance':
      return nameOf(node.of, 'class')
    case 'regexp':
      return tidy(`${node.regexp}`)
    case 'bound':
      return `${node.operator} ${node.on === 'date' ? new Date(Number(node.limit)).toJSON() : show(node.limit)}`
    case 'nonEmpty':
      return 'non-empty'
    case 'predicate':
      return node.label
    case 'schema':
      return `${tidy(`${node.schema['~standard'].vendor}`)} schema`
    case 'shape': {
      const fields = [...node.fields].map(([key, field]) => describeSlot(field, style, describeKey(key))).join(', ')
      return `${node.exact ? 'exact ' : ''}{${fields && ` ${fields} `}}`
    }
    case 'tuple':
      return `[${describeItems(node, [], style)}]`
    case 'container':
      return `${node.of}<${node.of === 'map' ? `${part(node.key)}, ` : ''}${part(node.item)}>`
    case 'union':
      return node.members.map(part).join(' | ')
    case 'and':
      return node.members
        .map(
          (member, index) =>
            (!index ? '' : member.kind === 'bound' && index === 1 ? ' ' : ' & ') + grouped(part(member)),
        )
        .join('')
    case 'not':
      return `not(${part(node.inner)})`
    case 'lazy':
      // One level of a recursive pattern is shown.
      return style & INSIDE_LAZY ? '…' : describe(node.get(), style | INSIDE_LAZY)
    case 'optional':
      return describeSlot(node, style)
    case 'transform':
      return describe(node.inner, style)
  }
}

function describePart(node: Node, style: number): string {
  const text = describe(node, style)
  return text.length > MAX_PART_LENGTH ? `${text.slice(0, MAX_PART_LENGTH)}…` : text
}

/** A function's own name, if it has a usable one. */
export const nameOf = ({ name }: { name: unknown }, otherwise: string): string =>
  name && isString(name) ? tidy(name, 60) : otherwise

export const describeKey = (key: unknown): string =>
  isString(key) && /^[\p{L}_$][\p{L}\d_$]{0,59}$/u.test(key) ? key : show(key)

const grouped = (text: string): string => (text.includes(' | ') ? `(${text})` : text)

/** A field or parameter: `name?: string`, or `name: string = "default"`. */
function describeSlot(node: Node, style: number, name?: string): string {
  const inner = describePart(whenGiven(node), style)
  const preset = node.kind === 'optional' && !(style & WITHOUT_DEFAULTS) && node.preset
  const mark = node.kind === 'optional' && !preset ? '?' : ''
  const text = name ? `${name}${mark}: ${inner}` : mark ? grouped(inner) + mark : inner
  return preset ? `${text} = ${isFunction(preset.value) ? '…' : show(preset.value)}` : text
}

/** The inside of a tuple's brackets, or of a signature's. */
export function describeItems(
  { items, rest }: { items: readonly Node[]; rest?: Node | undefined },
  names: readonly (string | undefined)[],
  style = 0,
): string {
  const slot = (item: Node, index: number): string => describeSlot(item, style, names[index] && tidy(names[index]))
  return [...items.map(slot), ...(rest ? [`...${slot(rest, items.length)}`] : [])].join(', ')
}
