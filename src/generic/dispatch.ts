import { defining, mustBe, needOptions, needString } from '../base/validate.js'
import { isObject } from '../base/values.js'
import { toConverters } from '../resolve/conversion.js'
import type { Dispatch } from '../types/factories.js'
import { Core, type Settings } from './core.js'
import { equip } from './members.js'

export function toSettings(options: unknown, toPatterns: Settings['toPatterns'] = (given) => given): Settings {
  const { ties, conversions } = needOptions(options, ['ties', 'conversions'])
  if (ties !== undefined && ties !== 'first' && ties !== 'last') mustBe('ties', '"first" or "last"', ties)
  return { ties, conversions: toConverters(conversions), toPatterns }
}

/**
 * Makes a generic function. Each call runs the most specific of the methods registered on it.
 * @example
 * const size = dispatch('size')
 *   .register([t.string], (text) => text.length)
 *   .register([Set], (set) => set.size)
 * size('abc') // 3
 */
// One untyped implementation serves every static type that a generic can have.
export const dispatch = ((given: unknown = 'generic', options?: unknown): unknown => {
  if (isObject(given) && !options) return dispatch(undefined, given)
  const name = needString(given, 'A name')
  return equip(
    new Core(
      name,
      defining(name, () => toSettings(options)),
    ),
  )
}) as Dispatch
