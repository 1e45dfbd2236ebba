// The hooks of a small bundler. They have Rollup's names and meanings, so simple Rollup plugins work as they are.
import { hook, host, type PluginOf } from 'polydispatch/hooks'

export interface ResolveOptions {
  /** The plugins that have already had their say on this import. */
  readonly skipped?: readonly string[]
}

/** A handler's `this`. */
export interface Context {
  /** Asks the other plugins. */
  resolve(source: string, importer?: string, options?: ResolveOptions): Promise<{ id: string } | null>
  warn(message: string): void
  error(failure: string | { message: string }): never
}

type Resolved = string | { id: string } | null
type Code = string | { code: string } | null

export const codeOf = (result: NonNullable<Code>): string => (typeof result === 'string' ? result : result.code)

const hooks = {
  buildStart: hook<(options: object) => void>('buildStart', {
    combine: 'none',
    async: 'parallel',
    errors: 'immediate',
  }),
  resolveId: hook<(source: string, importer: string | undefined, options: ResolveOptions) => Resolved>('resolveId', {
    combine: 'first',
    async: 'series',
    skip: 'nullish',
    order: 'registration',
  }),
  load: hook<(id: string) => Code>('load', {
    combine: 'first',
    async: 'series',
    skip: 'nullish',
    order: 'registration',
  }),
  transform: hook<(code: string, id: string) => Code>('transform', {
    combine: 'pipe',
    async: 'series',
    skip: 'nullish',
    order: 'registration',
    fold: (_code, result) => codeOf(result),
  }),
  buildEnd: hook<(ids: readonly string[]) => void>('buildEnd', {
    combine: 'none',
    async: 'parallel',
    errors: 'collect',
  }),
}

const hasSkipped = (options: unknown, plugin: string): boolean =>
  typeof options === 'object' &&
  !!options &&
  'skipped' in options &&
  Array.isArray(options.skipped) &&
  options.skipped.includes(plugin)

export function createHost() {
  const contextFor = (plugin: string): Context => ({
    resolve: (source, importer, options) =>
      resolve(source, importer, { skipped: [...(options?.skipped ?? []), plugin] }),
    warn: (message) => console.error(`[${plugin}] ${message}`),
    error(failure) {
      throw new Error(`[${plugin}] ${typeof failure === 'string' ? failure : failure.message}`)
    },
  })

  const app = host(hooks, {
    // Rollup has more hooks than these.
    others: 'ignore',
    around(run, { plugin, hook }) {
      const context = contextFor(plugin)
      return (...args) => (hook === 'resolveId' && hasSkipped(args[2], plugin) ? null : run.apply(context, args))
    },
  })

  async function resolve(
    source: string,
    importer?: string,
    options: ResolveOptions = {},
  ): Promise<{ id: string } | null> {
    const found = await app.hooks.resolveId(source, importer, options)
    return typeof found === 'string' ? { id: found } : (found ?? null)
  }

  return { app, resolve }
}

export type Plugin = PluginOf<ReturnType<typeof createHost>['app']>
