import { mustBe } from '../base/validate.js'
import { isArray, isIterable, isObject, isString } from '../base/values.js'
import { MAX_KEYS, within } from './limits.js'
import { Repeated } from './read/text.js'

/** The raw values of a call. */
export interface Input {
  readonly positional: readonly unknown[]
  readonly named: ReadonlyMap<string, unknown>
}

/** A record, `URLSearchParams`, `FormData` or other list of pairs. */
export type NamedSource = Readonly<Record<string, unknown>> | Iterable<readonly [string, unknown]>

export function* entriesIn(source: unknown): Generator<readonly [string, unknown]> {
  if (!isObject(source) && !isArray(source)) mustBe('The source', 'a record, URLSearchParams or FormData', source)
  for (const entry of isIterable(source) ? source : Object.entries(source)) {
    const [name, value] = isArray(entry) ? entry : mustBe('An entry of the source', 'a [name, value] pair', entry)
    yield [isString(name) ? name : mustBe('A name in the source', 'a string', name), value]
  }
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
