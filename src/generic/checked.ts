import { needFunction, refuse } from '../base/validate.js'
import { type Callable, hide, isFunction, isObject } from '../base/values.js'
import { nameOf } from '../pattern/describe.js'
import { toSignature } from '../resolve/signature.js'
import type { Checked } from '../types/factories.js'
import { Core } from './core.js'
import { toSettings } from './dispatch.js'
import { addMethod, equip } from './members.js'

function check(
  signature: unknown,
  implementation: Callable,
  options: unknown,
  name = nameOf(implementation, 'checked'),
): Callable {
  const core = new Core(name, toSettings(undefined))
  addMethod(core, false, [signature, implementation, options])
  return hide(hide(equip(core), 'length', implementation.length), 'name', implementation.name)
}

function decorator(signature: unknown, options: unknown): Callable {
  // A bad signature should fail where it is written, even if the decorator is never applied.
  toSignature(signature)
  return (method, context) => {
    if (!isObject(context) || context.kind !== 'method') {
      refuse(
        'checked(signature) is a standard decorator for methods. To check a function, pass it as the second argument.',
      )
    }
    return check(signature, needFunction(method, 'A method'), options)
  }
}

/**
 * Checks a function's arguments and fills its defaults. The result is a generic with one method, which keeps the
 * function's name and length. Without a function, it returns a standard method decorator.
 * @example
 * const repeat = checked([t.string.named('text'), t.integer.min(0).named('times').default(2)], (text, times) =>
 *   text.repeat(times),
 * )
 * repeat.byName({ text: 'ab' }) // 'abab'
 */
// One untyped implementation serves every static type.
export const checked = ((signature: unknown, second?: unknown, options?: unknown): unknown =>
  isFunction(second) || options !== undefined
    ? check(signature, needFunction(second, 'An implementation'), options)
    : decorator(signature, second)) as Checked
