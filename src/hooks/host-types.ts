import type { Loosely } from '../types/calls.js'
import type { AnyMore, Open } from '../types/chain.js'
import type { Expected } from '../types/expected.js'
import type { SignatureFor } from '../types/hints.js'
import type { AnyFunction, List, PatternLike } from '../types/infer.js'
import type { Symmetry } from '../types/options.js'
import type { On, PluginOptions } from '../types/plugin.js'
import type { Received } from '../types/received.js'
import type { ContractOptions, First } from '../types/registrar.js'
import type { Ordering } from './types.js'

/**
 * The options of `host`.
 * @example
 * const options: HostOptions = { others: 'ignore' }
 */
export interface HostOptions {
  /** Called once for each handler, with the names of its plugin and hook. What it returns runs in its place. */
  readonly around?: ((run: Handler, place: { readonly plugin: string; readonly hook: string }) => Handler) | undefined
  /** Lets a plugin have keys that are not the host's, instead of refusing it. */
  readonly others?: 'ignore' | undefined
}

type Handler = (this: unknown, ...args: unknown[]) => unknown

type AsyncDisposeKey = SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol } ? Key : never

/**
 * A plugin in a host.
 * @example
 * const loaded: Hosted = await app.use(json)
 * await loaded.dispose()
 */
export interface Hosted extends Record<AsyncDisposeKey, () => Promise<void>> {
  readonly name: string
  /** Takes out its handlers at once, and then awaits its teardown. A second call does nothing. */
  dispose(): Promise<void>
}

type ContractOf<G> = G extends { readonly '~generic': { readonly contract: infer F extends AnyFunction } }
  ? F
  : (...args: unknown[]) => unknown

type AnswerOf<G, S> = G extends { readonly '~generic': { readonly answer: infer Answer } }
  ? Answer
  : Expected<ContractOf<G>, S>

type HandlerFor<G, S> = (this: ThisParameterType<ContractOf<G>>, ...args: Received<ContractOf<G>, S>) => AnswerOf<G, S>

type OptionsFor<G, S extends List> = ContractOptions<ContractOf<G>, S> &
  (G extends { readonly hasHandlers: boolean } ? Ordering : Symmetry)

/** Its signature is not inferred, so its handler may declare narrower parameters, as a method may. */
type Unnarrowed<G> = OptionsFor<G, [AnyMore]> &
  (
    | { readonly signature?: undefined; readonly handler: HandlerFor<G, [AnyMore]> }
    | {
        readonly signature: SignatureFor<ContractOf<G>> | PatternLike
        handler(this: ThisParameterType<ContractOf<G>>, ...args: Loosely<ContractOf<G>>): AnswerOf<G, [AnyMore]>
      }
  )

type Entry<G> = HandlerFor<G, [AnyMore]> | Unnarrowed<G>

type Teardown = () => unknown

interface Basics<Members> {
  readonly name: string
  /** May register through `on`, then or later, and give a teardown. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a setup with no `return` has that type
  setup?(on: On, hooks: Members): void | Teardown | PromiseLike<void | Teardown>
}

/**
 * A plugin for a host: a name, and under the name of each hook a handler, an object with one, or a list of those.
 * @example
 * const log: PluginOf<typeof app> = { name: 'log', saved: (file) => console.log(file) }
 */
export type PluginOf<H extends { readonly hooks: unknown }> = Basics<H['hooks']> & {
  readonly [K in keyof H['hooks']]?: Entry<H['hooks'][K]> | readonly Entry<H['hooks'][K]>[] | undefined
}

type AsSignature<S> = unknown extends S ? [AnyMore] : S extends List ? Open<S> : First<S>

/** The same, in a form from which the compiler learns each key's signature. */
type Written<Members, Signatures> = {
  readonly [K in keyof Signatures]: K extends keyof Members
    ?
        | HandlerFor<Members[K], [AnyMore]>
        | readonly Entry<Members[K]>[]
        | ({ readonly signature?: Signatures[K] } & NoInfer<
            { readonly handler: HandlerFor<Members[K], AsSignature<Signatures[K]>> } & OptionsFor<
              Members[K],
              AsSignature<Signatures[K]>
            >
          >)
        | undefined
    : K extends keyof Basics<Members>
      ? Basics<Members>[K]
      : 'is not a hook of this host'
}

/**
 * What `host` returns.
 * @example
 * const app: Host<{ saved: Hook<(file: string) => void> }> = host({ saved: hook('saved') })
 */
export interface Host<Members> extends Record<AsyncDisposeKey, () => Promise<void>> {
  /** The host's own children of the hooks and generics that it was given. */
  readonly hooks: Members

  /**
   * Loads a plugin, all or nothing. With `replace`, it takes the place of this host's plugin of the same name.
   * @example
   * await app.use({ name: 'log', saved: (file) => console.log(file) })
   */
  use<const Signatures>(
    plugin: Written<Members, Signatures> & { readonly name: string },
    options?: PluginOptions,
  ): Promise<Hosted>
  use(plugin: PluginOf<this>, options?: PluginOptions): Promise<Hosted>

  /**
   * Disposes of every plugin, the last first. If teardowns fail, it rejects with an `AggregateError` after all have run.
   * @example
   * await app.dispose()
   */
  dispose(): Promise<void>
}
