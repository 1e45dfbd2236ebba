import { defining, mustBe, needFunction, needOptions, needString, refuse } from '../base/validate.js'
import { isThenable } from '../base/values.js'
import type { On, Plugin, PluginOptions } from '../types/plugin.js'
import { coreOf } from './core.js'
import { Installation } from './installation.js'
import { loadedAs, noteLoaded, noteUnloaded } from './loaded.js'

/**
 * Installs methods on any number of generics, all or nothing. Disposing of the result takes them out again, and
 * restores what they replaced.
 * @example
 * const dates = plugin('dates', (on) => {
 *   on(render).register([Date], (date) => date.toISOString())
 * })
 * dates.dispose()
 */
export function plugin(name: string, setup: (on: On) => void, options?: PluginOptions): Plugin {
  needString(name, 'A plugin name')
  const install = needFunction(setup, 'A plugin setup')
  const { replace = false } = needOptions(options, ['replace'])
  if (typeof replace !== 'boolean') mustBe('replace', 'a boolean', replace)
  const installation = new Installation(name, replace ? loadedAs(name) : [])
  let isInstalling = true

  const on = (generic: unknown): object => {
    const core = coreOf(generic)
    const change =
      (apply: (args: unknown[]) => void) =>
      (...args: unknown[]): object => {
        if (!isInstalling) defining(core.name, () => refuse('A plugin can register only while its setup runs.'), name)
        apply(args)
        return registrar
      }
    const registrar = {
      register: change((args) => installation.addMethod(core, false, args)),
      wrap: change((args) => installation.addMethod(core, true, args)),
      fallback: change(([implementation]) => installation.addFallback(core, implementation)),
    }
    return registrar
  }

  try {
    const result = install(on)
    if (isThenable(result)) {
      // Whatever it tries later is refused, and the error below has already said why.
      result.then(undefined, () => {})
      refuse('A plugin setup cannot be async: await what it needs before calling plugin().')
    }
    for (const replaced of installation.finish()) noteUnloaded(replaced)
  } catch (error) {
    installation.undo()
    throw error
  } finally {
    isInstalling = false
  }
  noteLoaded(installation)

  const dispose = (): void => {
    installation.assertOpen()
    installation.undo()
    noteUnloaded(installation)
  }
  // Where `Symbol.dispose` is missing, compilers lower `using` to the registered symbol.
  const key: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')
  return { name, dispose, [key]: dispose }
}
