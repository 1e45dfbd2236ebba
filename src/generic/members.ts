// What a generic can do besides being called.

import { defining, needFunction, needString } from '../base/validate.js'
import { type Callable, cached, define, hide, INSPECT } from '../base/values.js'
import { findWinner, runAll } from '../compile/goals.js'
import { explain, infoOf } from '../resolve/explain.js'
import { describeMethod, type Method, toMethod } from '../resolve/method.js'
import { toSignature } from '../resolve/signature.js'
import { CORE, Core, coreOf, pursuing, type Start } from './core.js'
import { BY_NAME, Router } from './layout/router.js'

/** Checks and adds a method. `given` is the signature, the implementation and the options. */
export function addMethod(
  { name, settings, registry }: Core,
  isWrap: boolean,
  given: unknown[],
  plugin?: string,
): Method {
  const add = (): Method => {
    const method = toMethod(name, isWrap, plugin, settings.toPatterns(given[0]), given[1], given[2])
    registry.add(method)
    return method
  }
  return defining(name, add, plugin)
}

/** Checks and sets a fallback. A plugin's only hides the one before it. */
export function addFallback({ name, registry }: Core, implementation: unknown, plugin?: string): object {
  const add = (): object => {
    registry.assertOpen()
    const fallback = { run: needFunction(implementation, 'A fallback'), plugin }
    registry.setFallbacks(plugin === undefined ? [fallback] : [...registry.fallbacks, fallback])
    return fallback
  }
  return defining(name, add, plugin)
}

/** The members that are ways of calling. Each is compiled, as the generic itself is. */
const waysOfCalling: Record<string, Start> = {
  byName: (snapshot, install) => new Router(snapshot, BY_NAME, install),
  all: pursuing(runAll),
  resolve: pursuing(findWinner),
}

const members: Record<string, (core: Core, args: unknown[], receiver: unknown) => unknown> = {
  register: (core, args) => addMethod(core, false, args) && core.generic,
  wrap: (core, args) => addMethod(core, true, args) && core.generic,
  fallback: (core, [implementation]) => addFallback(core, implementation) && core.generic,
  freeze({ registry, generic }) {
    registry.isFrozen = true
    return generic
  },
  unregister: ({ name, registry, settings }, [patterns]) =>
    defining(name, () => registry.unregister(toSignature(settings.toPatterns(patterns)))),
  extend: (core, [name = core.name]) => equip(new Core(needString(name, 'A name'), core.settings, core)),
  explain: ({ snapshot }, args, receiver) => explain(snapshot, receiver, args),
}

function listing<T>(generic: unknown, each: (functionName: string, method: Method) => T): T[] {
  const { name, snapshot } = coreOf(generic)
  return snapshot.methods().map((method) => each(name, method))
}

/** Shared by all generics, which keeps making one cheap. */
function createPrototype(): object {
  const prototype = {
    __proto__: Function.prototype,
    get methods() {
      return Object.freeze(listing(this, infoOf))
    },
    [INSPECT]() {
      return [`[Generic ${coreOf(this).name}]`, ...listing(this, describeMethod)].join('\n  ')
    },
  }
  // A getter binds the member, so that it still works when passed around alone.
  const offer = (key: string, bind: (core: Core) => Callable): void => {
    Object.defineProperty(prototype, key, {
      get(): Callable {
        return bind(coreOf(this))
      },
      set(value: unknown): void {
        define(this, key, value)
      },
    })
  }
  for (const [key, member] of Object.entries(members)) {
    offer(
      key,
      (core) =>
        function (...args) {
          // `generic.explain(x)` should see the same `this` as `generic(x)`.
          return member(core, args, this === core.generic ? undefined : this)
        },
    )
  }
  for (const [key, start] of Object.entries(waysOfCalling)) {
    const entryOf = cached((core: Core) => {
      const value = core.entry(start, core.generic)
      // From now on an engine finds it without the getter, unless the function has been sealed.
      Reflect.defineProperty(core.generic, key, { value, writable: true, configurable: true })
      return value
    })
    offer(key, entryOf)
  }
  return prototype
}

let prototype: object | undefined

/** Gives a core's function its name and members. */
export function equip(core: Core): Callable {
  prototype ??= createPrototype()
  const generic = Object.setPrototypeOf(core.generic, prototype)
  generic[CORE] = core
  return hide(generic, 'name', core.name)
}
