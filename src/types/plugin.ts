import type { AnyGeneric } from './contract.js'

/** Opens a generic to a plugin, which can then `register`, `wrap` or set a `fallback` on it. */
export type On = <G extends AnyGeneric>(generic: G) => G['~generic']['registrar']

export interface PluginOptions {
  /** Swaps out the loaded plugin of the same name in one step, and keeps its place in the order. */
  readonly replace?: boolean | undefined
}

/** `Symbol.dispose` where the program's `lib` has it, so that these types need no particular one. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never

/**
 * An installed plugin.
 * @example
 * using installed: Plugin = plugin('dates', addDates)
 */
export interface Plugin extends Record<DisposeKey, () => void> {
  readonly name: string
  /** Takes out the plugin's methods and restores what they replaced. A second call does nothing. */
  dispose(): void
}
