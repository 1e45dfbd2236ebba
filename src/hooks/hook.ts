import { defining, needString } from '../base/validate.js'
import { type Callable, cached, isArray } from '../base/values.js'
import { giveInfo } from '../compile/goals.js'
import { Core, coreOf, pursuing } from '../generic/core.js'
import { toSettings } from '../generic/dispatch.js'
import { equip, genericPrototype } from '../generic/members.js'
import { t } from '../pattern/builders.js'
import { toParameter } from '../pattern/shorthand.js'
import { combinationFor } from './goal.js'
import { toMode } from './mode.js'
import type { MakeHook } from './types.js'

const ANY_MORE = /* @__PURE__ */ t.rest(t.any)

/** A signature leaves further arguments free, so that a host can add one without breaking its plugins. */
function leavingRestFree(patterns: unknown): unknown {
  if (!isArray(patterns) || (patterns.length && toParameter(patterns.at(-1)).isRest)) return patterns
  return patterns.concat(ANY_MORE)
}

/** On a hook, `resolve` gives what would run first. */
const resolverOf = cached((core: Core) =>
  core.entry(
    pursuing((table, call) =>
      giveInfo(table, core.settings.combination?.applicable(table, call, call.candidates(table, call.count))[0]),
    ),
    core.generic,
  ),
)

let prototype: object | undefined

function hookPrototype(): object {
  // These members choose one winner, or are the call itself.
  const absent = { value: undefined, writable: true }
  const resolve = {
    get(): Callable {
      return resolverOf(coreOf(this))
    },
  }
  prototype ??= Object.create(genericPrototype(), { all: absent, byName: absent, exhaustive: absent, resolve })
  return Object(prototype)
}

/**
 * Makes a function that runs every handler whose signature fits the call.
 * @example
 * const load = hook<(id: string) => string | undefined>('load', { combine: 'first', async: 'series' })
 * plugin('json', (on) => { on(load).register([/\.json$/], (id) => readFile(id, 'utf8')) })
 * await load('a.json')
 */
// One untyped implementation serves every static type that a hook can have.
export const hook = ((given: unknown = 'hook', options?: unknown): unknown => {
  const name = needString(given, 'A name')
  const combination = combinationFor(defining(name, () => toMode(options)))
  return equip(new Core(name, { ...toSettings(undefined, leavingRestFree), combination }), hookPrototype())
}) as MakeHook
