// The bundler knows nothing about any kind of file. Its plugins do.
import { parse } from 'acorn'
import { codeOf, createHost, type Plugin } from './host.js'

/** The imports of a module, last first, so that replacing one does not move the next. */
const importsIn = (code: string) =>
  parse(code, { ecmaVersion: 'latest', sourceType: 'module' })
    .body.flatMap((statement) => ('source' in statement && statement.source) || [])
    .reverse()

/** One module with all that it imports inside it, as `data:` URLs, and the transformed code of each part. */
export async function bundle(entry: string, plugins: readonly Plugin[]) {
  const { app, resolve } = createHost()
  const modules = new Map<string, string>()

  async function transformed(id: string): Promise<string> {
    const loaded = await app.hooks.load(id)
    if (loaded === undefined) throw new Error(`No plugin loads ${id}`)
    const code = await app.hooks.transform(codeOf(loaded), id)
    modules.set(id, code)
    return code
  }

  async function linked(source: string, importers: readonly string[]): Promise<string> {
    const found = await resolve(source, importers.at(-1))
    if (!found) throw new Error(`No plugin resolves ${source}`)
    if (importers.includes(found.id)) throw new Error(`${found.id} imports itself`)
    let code = modules.get(found.id) ?? (await transformed(found.id))
    for (const { value, start, end } of importsIn(code)) {
      const inner = await linked(`${value}`, [...importers, found.id])
      code = `${code.slice(0, start)}"data:text/javascript,${encodeURIComponent(inner)}"${code.slice(end)}`
    }
    return code
  }

  try {
    for (const plugin of plugins) await app.use(plugin)
    await app.hooks.buildStart({})
    const code = await linked(entry, [])
    await app.hooks.buildEnd([...modules.keys()])
    return { code, modules }
  } finally {
    await app.dispose()
  }
}
