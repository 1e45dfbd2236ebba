// What a generic can do besides being called.

import { defining, needFunction, needString } from '../base/validate.js'
import { type Callable, cached, define, hastened, hide, INSPECT } from '../base/values.js'
import { findWinner, runAll } from '../compile/goals.js'
import { explain, infoOf } from '../resolve/explain.js'
import { describeMethod, type Method, toMethod } from '../resolve/method.js'
import { toSignature } from '../resolve/signature.js'
import { CORE, Core, coreOf, plainCoreOf, pursuing, type Start } from './core.js'
import { BY_NAME, Router } from './layout/router.js'
import type { FallbackEntry, Swap } from './registry.js'

/** Checks and adds a method. `given` is the signature, the implementation and the options. */
export function addMethod(core: Core, isWrap: boolean, given: unknown[], plugin?: string, swap?: Swap): Method {
  const { name, settings, registry } = core
  const add = (): Method => {
    const { toPatterns, combination } = settings
    const method = toMethod(name, isWrap, plugin, toPatterns(given[0]), given[1], given[2], combination?.options)
    combination?.admit(method, given[2], core, swap)
    registry.add(method, swap)
    return method
  }
  return defining(name, add, plugin)
}

export function toFallback({ name, registry, generic }: Core, implementation: unknown, plugin?: string): FallbackEntry {
  const check = (): FallbackEntry => {
    registry.assertOpen()
    return { run: needFunction(implementation, 'A fallback'), plugin }
  }
  return plainCoreOf(generic) && defining(name, check, plugin)
}

export function setFallback(core: Core, implementation: unknown): Callable {
  core.registry.setFallbacks([toFallback(core, implementation)])
  return core.generic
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
  fallback: (core, [implementation]) => setFallback(core, implementation),
  // Only the compiler has anything to check.
  exhaustive: ({ generic }) => generic,
  freeze({ registry, generic }) {
    registry.isFrozen = true
    return generic
  },
  unregister: ({ name, registry, settings }, [patterns]) =>
    defining(name, () => registry.unregister(toSignature(settings.toPatterns(patterns)))),
  extend: (core, [name = core.name]) =>
    equip(new Core(needString(name, 'A name'), core.settings, core), Object.getPrototypeOf(core.generic)),
  explain: ({ snapshot, settings: { combination } }, args, receiver) =>
    explain(snapshot, receiver, args, combination && ((call) => combination.applicable(snapshot, call))),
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
      return hastened(core.generic) && value
    })
    offer(key, entryOf)
  }
  return prototype
}

let prototype: object | undefined

export function genericPrototype(): object {
  prototype ??= createPrototype()
  return prototype
}

/** Gives a core's function its name and members. */
export function equip(core: Core, withMembers = genericPrototype()): Callable {
  const generic = Object.setPrototypeOf(core.generic, withMembers)
  generic[CORE] = core
  return hide(generic, 'name', core.name)
}
