import { defining, needFunction, needString, refuse } from '../base/validate.js'
import { isThenable } from '../base/values.js'
import type { On, Plugin } from '../types/plugin.js'
import { type Core, coreOf } from './core.js'
import { addFallback, addMethod } from './members.js'

/**
 * Installs methods on any number of generics, all or nothing. Disposing of the result takes them out again, and
 * restores what they replaced.
 * @example
 * const dates = plugin('dates', (on) => {
 *   on(render).register([Date], (date) => date.toISOString())
 * })
 * dates.dispose()
 */
export function plugin(name: string, setup: (on: On) => void): Plugin {
  needString(name, 'A plugin name')
  const install = needFunction(setup, 'A plugin setup')
  const changes: { core: Core; undo(): void }[] = []
  let isInstalling = true

  const on = (generic: unknown): object => {
    const core = coreOf(generic)
    const { registry } = core
    const change =
      (apply: (args: unknown[]) => () => void) =>
      (...args: unknown[]): object => {
        if (!isInstalling) defining(core.name, () => refuse('A plugin can register only while its setup runs.'), name)
        changes.push({ core, undo: apply(args) })
        return registrar
      }
    const adding = (isWrap: boolean) =>
      change((args) => {
        const method = addMethod(core, isWrap, args, name)
        return () => registry.remove([method], true)
      })
    const registrar = {
      register: adding(false),
      wrap: adding(true),
      fallback: change(([implementation]) => {
        const fallback = addFallback(core, implementation, name)
        return () => registry.setFallbacks(registry.fallbacks.filter((other) => other !== fallback))
      }),
    }
    return registrar
  }

  const undoAll = (): void => {
    for (const { undo } of changes.splice(0)) undo()
  }
  try {
    const result = install(on)
    if (isThenable(result)) {
      // Whatever it tries later is refused, and the error below has already said why.
      result.then(undefined, () => {})
      refuse('A plugin setup cannot be async: await what it needs before calling plugin().')
    }
  } catch (error) {
    undoAll()
    throw error
  } finally {
    isInstalling = false
  }

  const dispose = (): void => {
    for (const { core } of changes) defining(core.name, () => core.registry.assertOpen(), name)
    undoAll()
  }
  // Where `Symbol.dispose` is missing, compilers lower `using` to the registered symbol.
  const key: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')
  return { name, dispose, [key]: dispose }
}
