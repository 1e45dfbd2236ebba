import { mustBe } from '../base/validate.js'
import { isIterable, isObject } from '../base/values.js'
import { MAX_KEYS, within } from './limits.js'
import { Repeated } from './read.js'

/** The raw values of a call. */
export interface Input {
  readonly positional: readonly unknown[]
  readonly named: ReadonlyMap<string, unknown>
}

/** A record, `URLSearchParams`, `FormData` or other list of pairs. */
export type NamedSource = Readonly<Record<string, unknown>> | Iterable<readonly [string, unknown]>

export function entriesIn(source: NamedSource): Iterable<readonly [string, unknown]> {
  if (typeof source === 'object' && isIterable(source)) return source
  return isObject(source)
    ? Object.entries(source)
    : mustBe('The source', 'a record, URLSearchParams or FormData', source)
}

/** Gathers pairs by name. A `Map` keeps keys such as `__proto__` away from every prototype. */
export function gather(entries: Iterable<readonly [string, unknown]>): Map<string, unknown> {
  const named = new Map<string, unknown>()
  for (const [key, value] of entries) {
    if (value === undefined) continue
    const name = key.endsWith('[]') ? key.slice(0, -2) : key
    const earlier = named.get(name)
    const added = name !== key && Array.isArray(value) ? value : [value]
    if (earlier instanceof Repeated) for (const item of added) earlier.items.push(item)
    else if (named.has(name)) named.set(name, new Repeated([earlier, ...added]))
    else named.set(name, name === key ? value : new Repeated([...added]))
    within(MAX_KEYS, named.size, 'keys')
  }
  return named
}
