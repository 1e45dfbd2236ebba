import { defining, needFunction } from '../base/validate.js'
import { hide } from '../base/values.js'
import { t } from '../pattern/builders.js'
import { nameOf } from '../pattern/describe.js'
import type { SingleGeneric } from '../types/contract.js'
import type { AnyFunction } from '../types/infer.js'
import type { DispatchOptions } from '../types/options.js'
import { Core } from './core.js'
import { toSettings } from './dispatch.js'
import { equip, setFallback } from './members.js'

/**
 * Makes a generic that looks at its first argument only. `base` gives it its name and type, and is the fallback.
 * @example
 * const format = singledispatch(function format(value: unknown, digits = 2) { return String(value) })
 * format.register(Number, (value, digits = 2) => value.toFixed(digits))
 * format(1, 1) // '1.0'
 */
export function singledispatch<Base extends AnyFunction>(base: Base, options?: DispatchOptions): SingleGeneric<Base> {
  const name = nameOf(needFunction(base, 'The base'), 'generic')
  const core = new Core(
    name,
    defining(name, () => toSettings(options, (pattern) => [pattern, t.rest(t.any)])),
  )
  equip(core)
  setFallback(core, base)
  // One untyped implementation serves every static type.
  return hide(core.generic, 'length', base.length) as never
}
