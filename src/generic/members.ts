// What a generic can do besides being called.
import { defining, needFunction, needString } from '../base/validate.js'
import { type Callable, define, hide, INSPECT } from '../base/values.js'
import { unplanned } from '../compile/plan/steps.js'
import { Memo } from '../pattern/memo.js'
import { actualCall } from '../resolve/call.js'
import { applicableIn, explain, infoOf } from '../resolve/explain.js'
import { describeMethod, type Method, toMethod } from '../resolve/method.js'
import { best, type Match, resolve } from '../resolve/resolve.js'
import { toSignature } from '../resolve/signature.js'
import { callByName } from './by-name.js'
import { CORE, Core, coreOf } from './core.js'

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

function runAll({ runner }: Core, args: unknown[], receiver: unknown): unknown[] {
  const { snapshot } = runner
  const memo = new Memo(snapshot.name)
  const call = actualCall(receiver, args, memo)
  const left = new Set(
    applicableIn({ ...snapshot, methods: () => snapshot.methods().filter(({ isWrap }) => !isWrap) }, call),
  )
  // The whole order is fixed first, since an implementation may change its arguments.
  const ordered: Match[] = []
  for (let [next] = best([...left], call, 'first'); next; [next] = best([...left], call, 'first')) {
    ordered.push(next)
    left.delete(next)
  }
  return ordered.map((match) => runner.finish(unplanned([match], args), receiver, args, memo))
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
  byName: ({ runner }, [values], receiver) => callByName(runner.snapshot, receiver, values),
  all: runAll,
  resolve({ name, runner }, args, receiver) {
    const [winner, tie] = resolve(runner.snapshot, actualCall(receiver, args, new Memo(name)))
    return winner && !tie ? infoOf(name, winner.method) : undefined
  },
  explain: ({ runner }, args, receiver) => explain(runner.snapshot, receiver, args),
}

function listing<T>(generic: unknown, each: (functionName: string, method: Method) => T): T[] {
  const { name, runner } = coreOf(generic)
  return runner.snapshot.methods().map((method) => each(name, method))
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
  for (const [key, member] of Object.entries(members)) {
    // A getter binds the member, so that it still works when passed around alone.
    Object.defineProperty(prototype, key, {
      get(): Callable {
        const core = coreOf(this)
        return function (...args) {
          // `generic.all(x)` should see the same `this` as `generic(x)`.
          return member(core, args, this === core.generic ? undefined : this)
        }
      },
      set(value: unknown): void {
        define(this, key, value)
      },
    })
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
