// The options `before` and `after`.

import { show } from '../base/show.js'
import { mustBe, refuse } from '../base/validate.js'
import { cached, isArray, isObject, isString } from '../base/values.js'
import type { Combination } from '../generic/core.js'
import { isSameMethod, type Method } from '../resolve/method.js'
import type { Table } from '../resolve/table.js'

interface Constraints {
  readonly before: readonly string[]
  readonly after: readonly string[]
}

const constraints = new WeakMap<Method, Constraints>()

function toNames(given: unknown, option: string): string[] {
  const names = given === undefined ? [] : isArray(given) ? [...given] : [given]
  return names.every(isString) ? names : mustBe(option, 'a plugin name, or an array of them', given)
}

const names = (list: readonly string[] | undefined, { plugin }: Method): boolean =>
  plugin !== undefined && !!list?.includes(plugin)

/** Priority counts first, so only handlers of one priority, and of one kind, can put each other in order. */
const comesDirectlyBefore = (a: Method, b: Method): boolean =>
  a !== b &&
  a.priority === b.priority &&
  a.isWrap === b.isWrap &&
  (names(constraints.get(a)?.before, b) || names(constraints.get(b)?.after, a))

/** For each of some handlers, all that must come later, each with the one that leads to it. */
function followersAmong(all: readonly Method[]): (first: Method) => Map<Method, Method> {
  const constrained = all.filter((method) => constraints.has(method))
  const next = cached((method: Method) =>
    (constraints.get(method)?.before.length ? all : constrained).filter((other) => comesDirectlyBefore(method, other)),
  )
  return cached((first: Method) => {
    const found = new Map(next(first).map((method) => [method, first]))
    for (const method of found.keys()) for (const later of next(method)) if (!found.has(later)) found.set(later, method)
    return found
  })
}

export function refuseCycle(cycle: readonly Method[], functionName?: string): never {
  const plugins = cycle.map(({ plugin }) => (plugin === undefined ? 'a handler of no plugin' : show(plugin)))
  return refuse(
    `The options before and after make a cycle: ${[...plugins, plugins[0]].join(' before ')}. Remove one of them.`,
    functionName,
  )
}

export const admit: Combination['admit'] = (method, options, core, swap) => {
  const { registry } = core
  const given = isObject(options) ? options : {}
  const [before, after] = [toNames(given.before, 'before'), toNames(given.after, 'after')]
  if (before.length || after.length) {
    constraints.set(method, { before, after })
    constrainedFamilies.add(registry.family)
  }
  if (!constrainedFamilies.has(registry.family)) return
  const staged = registry.methods.filter(({ added, removed }) => !removed && added === Number.POSITIVE_INFINITY)
  const peers = [...core.snapshot.methods(), ...staged].filter(
    (other) => !swap?.outgoing.has(other) && !(method.replaces && isSameMethod(other, method)),
  )
  const followers = followersAmong([...peers, method])(method)
  const cycle: Method[] = []
  for (let link = followers.get(method); link && link !== method; link = followers.get(link)) cycle.unshift(link)
  if (cycle.length) refuseCycle([method, ...cycle])
}

/** Only these have to be searched for cycles, which keeps registering on the others linear. */
const constrainedFamilies = new WeakSet<object>()

/** Whether one handler must come before another, also by way of handlers that a call does not reach. */
export const precedenceIn: (table: Table) => ((a: Method, b: Method) => boolean) | undefined = cached((table) => {
  const all = table.methods()
  const followers = all.some((method) => constraints.has(method)) ? followersAmong(all) : undefined
  return followers && ((a, b) => a !== b && followers(a).has(b))
})
