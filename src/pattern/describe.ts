import { show, tidy } from '../base/show.js'
import { isFunction, isString } from '../base/values.js'
import { type Node, whenGiven } from './node.js'

/** A pattern as text, close to how TypeScript would write its type. */
export function describe(node: Node): string {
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
      const fields = [...node.fields].map(([key, field]) => describeSlot(field, describeKey(key))).join(', ')
      return `${node.exact ? 'exact ' : ''}{${fields && ` ${fields} `}}`
    }
    case 'tuple':
      return `[${describeItems(node)}]`
    case 'container':
      return `${node.of}<${node.of === 'map' ? `${describe(node.key)}, ` : ''}${describe(node.item)}>`
    case 'union':
      return node.members.map(describe).join(' | ')
    case 'and':
      return node.members
        .map((member, index) => {
          if (!index) return grouped(member)
          return (member.kind === 'bound' && index === 1 ? ' ' : ' & ') + grouped(member)
        })
        .join('')
    case 'not':
      return `not(${describe(node.inner)})`
    case 'lazy':
      return describeLazy(node.get)
    case 'optional':
      return describeSlot(node)
    case 'transform':
      return describe(node.inner)
  }
}

let insideLazy = false

/** Shows one level of a recursive pattern. */
function describeLazy(get: () => Node): string {
  if (insideLazy) return '…'
  insideLazy = true
  try {
    return describe(get())
  } finally {
    insideLazy = false
  }
}

/** A function's own name, if it has a usable one. */
export const nameOf = ({ name }: { name: unknown }, otherwise: string): string =>
  name && isString(name) ? tidy(name, 60) : otherwise

export const describeKey = (key: unknown): string =>
  isString(key) && /^[\p{L}_$][\p{L}\d_$]{0,59}$/u.test(key) ? key : show(key)

const grouped = (node: Node): string => {
  const text = describe(node)
  return text.includes(' | ') ? `(${text})` : text
}

/** A field or parameter: `name?: string`, or `name: string = "default"`. */
function describeSlot(node: Node, name?: string): string {
  const inner = whenGiven(node)
  const preset = node.kind === 'optional' && node.preset
  const mark = inner !== node && !preset ? '?' : ''
  const text = name ? `${name}${mark}: ${describe(inner)}` : mark ? grouped(inner) + mark : describe(inner)
  return preset ? `${text} = ${isFunction(preset.value) ? '…' : show(preset.value)}` : text
}

/** The inside of a tuple's brackets, or of a signature's. */
export function describeItems(
  { items, rest }: { items: readonly Node[]; rest?: Node | undefined },
  names: readonly (string | undefined)[] = [],
): string {
  const slot = (item: Node, index: number): string => describeSlot(item, names[index] && tidy(names[index]))
  return [...items.map(slot), ...(rest ? [`...${slot(rest, items.length)}`] : [])].join(', ')
}
