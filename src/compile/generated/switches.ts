// Generated code for the questions that have many answers. Each piece falls through only when the answer is `OTHER`.

import { isForeign } from '../../base/realms.js'
import { type Callable, isString, remember } from '../../base/values.js'
import type { Source } from '../../code/source.js'
import { byPrototype, crossesRealms, isKey, keysIn, subclassesIn } from '../index/forks.js'
import { targetOf } from '../plan/ready.js'
import { type Host, OTHER, type Step, type Switch } from '../plan/steps.js'

/** The writer of the paths that lead on from a switch. */
export interface Paths {
  readonly host: Host
  readonly source: Source
  readonly args: readonly string[]
  path(start: Step | undefined): string
  /** The name of a function of the call's arguments. */
  function(body: string): string
}

type BodyOf = (key: unknown) => string

/** Past these, one lookup in a table is faster than comparing in turn. */
const MAX_CASES = 64
const MAX_CLASSES = 8
/** Engines do not optimise very long functions, so a long `switch` moves its cases out. */
const MAX_LENGTH = 8000

const LEAVE = 'break L;'

export function switchOn(paths: Paths, step: Step, question: Switch, variable: string): string {
  const { kind, forks } = question
  const keys = keysIn(forks)
  // No `case` equals NaN.
  if (kind === 'class' ? keys.length > MAX_CLASSES : step.next.size > MAX_CASES || isKey(forks, Number.NaN)) {
    return lookup(paths, step, kind, keys, variable)
  }
  const bodies = new Map([...step.next].filter(([key]) => key !== OTHER).map(([key, next]) => [key, paths.path(next)]))
  const isLong = [...bodies.values()].join('').length > MAX_LENGTH
  const bodyOf: BodyOf = (key) => {
    const body = bodies.get(key) ?? LEAVE
    return isLong && body.length > 100 ? `return ${paths.function(body)}.call(${['this', ...paths.args]});` : body
  }
  return (kind === 'class' ? classTree : cases)(paths.source, step, question, variable, bodyOf)
}

function cases(source: Source, { next }: Step, { forks }: Switch, variable: string, bodyOf: BodyOf): string {
  // In the order first seen, which tends to put the common ones first.
  const seen = [...next.keys()].filter((key) => key !== OTHER)
  // Keys that no call has used yet matter only if there is a path to fall through to.
  const unseen = next.has(OTHER) ? keysIn(forks).filter((key) => !next.has(key)) : []
  const listed = unseen.length > MAX_CASES ? seen : [...seen, ...unseen]
  const labels = new Map<string, string[]>()
  for (const key of listed) remember(labels, bodyOf(key), () => []).push(`case ${source.value(key)}:`)
  // With one type on both sides, the engine compares without a call.
  const [sort, otherSort] = new Set(listed.map((key) => typeof key))
  const filter = !otherSort && (sort === 'string' || sort === 'number') ? `if(typeof ${variable}==="${sort}")` : ''
  const code = [...labels].map(([body, group]) => `${group.join('')}${body}\n`).join('')
  const rest = listed === seen ? `if(${source.call(isKey, source.value(forks), variable)})${LEAVE}` : ''
  return `${filter}switch(${variable}){\n${code}}${rest}`
}

/** `instanceof` tests, nested as the classes are, without those that would change nothing. */
function classTree(source: Source, { next }: Step, { forks }: Switch, variable: string, bodyOf: BodyOf): string {
  const under = (base: unknown, own: string): string =>
    subclassesIn(forks, base)
      .map((key) => {
        const body = bodyOf(key)
        const subclasses = under(key, body)
        const test = `${source.value(Object.prototype.isPrototypeOf)}.call(${source.value(key)},${variable})`
        return body === own ? subclasses : `if(${test}){${subclasses}${body}}`
      })
      .join('')
  const foreign = next.has(OTHER) && crossesRealms(forks) ? `if(${source.call(isForeign, variable)})${LEAVE}` : ''
  return under(undefined, next.has(OTHER) ? '' : LEAVE) + foreign
}

/** A table from each key straight to an implementation, or to the code that goes on from there. */
function lookup(paths: Paths, step: Step, kind: Switch['kind'], keys: unknown[], variable: string): string {
  const { source, host } = paths
  // For strings an object without a prototype, and for objects a WeakMap, is faster than a Map.
  const dictionary: Record<string, Callable> | undefined = keys.every(isString) ? Object.create(null) : undefined
  const map: { set(key: unknown, run: Callable): unknown } = kind === 'class' ? new WeakMap() : new Map()
  const table = source.value(dictionary ?? map)
  for (const key of keys) {
    const next = step.next.get(key)
    const target = next ? next.outcome && targetOf(next.outcome) : host.interpret
    if (!target) {
      const [name, code] = [source.value(key), paths.function(paths.path(next))]
      source.declare(dictionary ? `${table}[${name}]=${code}` : `${table}.set(${name},${code})`)
    } else if (dictionary) dictionary[`${key}`] = target
    else map.set(key, target)
  }
  const call = (found: string): string =>
    `{const f=${found};if(f!==undefined)return f.call(${['this', ...paths.args]})}`
  if (dictionary) return `if(typeof ${variable}==="string")${call(`${table}[${variable}]`)}`
  return call(kind === 'class' ? source.call(byPrototype, table, variable) : `${table}.get(${variable})`)
}
