import { defining, mustBe, needFunction, needOptions, needString } from '../base/validate.js'
import { type Callable, hide, INSPECT, isObject } from '../base/values.js'
import { Memo } from '../pattern/memo.js'
import { actualCall } from '../resolve/call.js'
import { toConverters } from '../resolve/conversion.js'
import { applicableIn, explain, infoOf } from '../resolve/explain.js'
import { describeMethod, type Method, toMethod } from '../resolve/method.js'
import { best, resolve } from '../resolve/resolve.js'
import { toSignature } from '../resolve/signature.js'
import type { Dispatch } from '../types/factories.js'
import { callByName } from './by-name.js'
import { CORE, Core, type Settings } from './core.js'

/** Checks and adds a method. */
export function addMethod(
  core: Core,
  isWrap: boolean,
  [patterns, implementation, options]: unknown[],
  plugin?: string,
): Method {
  const { name, settings, registry } = core
  return defining(
    name,
    () => {
      const method = toMethod(name, isWrap, plugin, settings.toPatterns(patterns), implementation, options)
      registry.add(method)
      return method
    },
    plugin,
  )
}

/** Checks and sets a fallback. A plugin's only hides the one before it. */
export function addFallback({ name, registry }: Core, implementation: unknown, plugin?: string): object {
  return defining(
    name,
    () => {
      registry.assertOpen()
      const fallback = { run: needFunction(implementation, 'A fallback'), plugin }
      registry.setFallbacks(plugin === undefined ? [fallback] : [...registry.fallbacks, fallback])
      return fallback
    },
    plugin,
  )
}

function runAll({ runner }: Core, receiver: unknown, args: unknown[]): unknown[] {
  const { snapshot } = runner
  const memo = new Memo(snapshot.name)
  const call = actualCall(receiver, args, memo)
  let left = applicableIn({ ...snapshot, methods: () => snapshot.methods().filter(({ isWrap }) => !isWrap) }, call)
  const results: unknown[] = []
  while (left.length) {
    const winners = best(left, call, 'first')
    results.push(runner.finish({ winners, count: args.length, usesMemo: true }, receiver, args, memo))
    left = left.filter((match) => match !== winners[0])
  }
  return results
}

/** Gives a core's function its members. They are closures, so each still works when passed around alone. */
export function equip(core: Core): Callable {
  const { generic, name, registry, settings } = core
  // `generic.all(x)` should see the same `this` as `generic(x)`.
  const receiverOf = (self: unknown): unknown => (self === generic ? undefined : self)
  const chaining =
    (change: (args: unknown[]) => unknown): Callable =>
    (...args) => {
      change(args)
      return generic
    }
  const members = {
    __proto__: Function.prototype,
    [CORE]: core,
    register: chaining((args) => addMethod(core, false, args)),
    wrap: chaining((args) => addMethod(core, true, args)),
    fallback: chaining(([implementation]) => addFallback(core, implementation)),
    freeze: chaining(() => {
      registry.isFrozen = true
    }),
    unregister: (patterns: unknown) =>
      defining(name, () => registry.unregister(toSignature(settings.toPatterns(patterns)))),
    extend: (childName: unknown = name) => equip(new Core(needString(childName, 'A name'), settings, core)),
    byName(values: unknown) {
      return callByName(core.runner, receiverOf(this), values)
    },
    all(...args: unknown[]) {
      return runAll(core, receiverOf(this), args)
    },
    resolve(...args: unknown[]) {
      const [winner, tie] = resolve(core.runner.snapshot, actualCall(receiverOf(this), args, new Memo(name)))
      return winner && !tie ? infoOf(name, winner.method) : undefined
    },
    explain(...args: unknown[]) {
      return explain(core.runner.snapshot, receiverOf(this), args)
    },
    get methods() {
      return Object.freeze(core.runner.snapshot.methods().map((method) => infoOf(name, method)))
    },
    [INSPECT]: () =>
      `[Generic ${name}]${core.runner.snapshot
        .methods()
        .map((method) => `\n  ${describeMethod(name, method)}`)
        .join('')}`,
  }
  return hide(Object.setPrototypeOf(generic, members), 'name', name)
}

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
