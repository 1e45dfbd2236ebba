import { isArray, isReference, isString, times } from './values.js'

/** Shortens text to `length` and escapes what could move a terminal's cursor or forge a log line. */
export const tidy = (text: string, length = 200): string =>
  (text.length > length ? `${text.slice(0, length)}…` : text).replace(
    /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** A value's `typeof`, or its class. Never throws, whatever the value does when touched. */
export function typeName(value: unknown): string {
  if (value === null) return 'null'
  if (typeof value !== 'object') return typeof value
  try {
    if (isArray(value)) return 'array'
    const name: unknown = Object.getPrototypeOf(value).constructor.name
    if (name && isString(name) && name !== 'Object') return tidy(name, 60)
  } catch {
    // A null prototype, a revoked proxy or a throwing getter.
  }
  return 'object'
}

/** A primitive as it would be written; anything else by class, since its content may be private. */
export function show(value: unknown, length = 60): string {
  if (isReference(value)) return typeName(value)
  if (isString(value)) {
    return tidy(JSON.stringify(value.length > length ? `${value.slice(0, length)}…` : value), 1 / 0)
  }
  return tidy(String(value), length) + (typeof value === 'bigint' ? 'n' : '')
}

/** ` Did you mean "photo"?` when a choice is a typing slip away from `text`, or else nothing. */
export function didYouMean(text: unknown, choices: readonly unknown[]): string {
  if (!isString(text) || !text || text.length > 60) return ''
  let hint = ''
  let least = Math.ceil(text.length / 3) + 1
  for (const choice of choices) {
    const distance = isString(choice) ? editDistance(text.toLowerCase(), choice.toLowerCase()) : least
    if (distance < least && distance < text.length) {
      least = distance
      hint = ` Did you mean ${show(choice)}?`
    }
  }
  return hint
}

function editDistance(from: string, to: string): number {
  let row = times(to.length + 1, (index) => index)
  for (const character of from) {
    let left = 1 / 0
    let diagonal = 1 / 0
    row = row.map((above, index) => {
      left = Math.min(above + 1, left + 1, diagonal + (character === to[index - 1] ? 0 : 1))
      diagonal = above
      return left
    })
  }
  return row.at(-1) ?? 0
}
