// A small bundler, which knows nothing about any kind of file. Its plugins do.
import { hook } from 'polydispatch/hooks'

/** From an import, and the file that has it, to an id. */
export const resolve = hook('resolve', { combine: 'first' })

/** From an id to its source. */
export const load = hook('load', { combine: 'first', async: 'series' })

/** From a source and its id to JavaScript. */
export const transform = hook('transform', { combine: 'pipe', async: 'series' })

export const finished = hook('finished', { combine: 'none', async: 'parallel', errors: 'collect' })

const REQUIRE = /\brequire\('([^']+)'\)/g

/** One script, made of a CommonJS file and all that it requires. */
export async function bundle(entry) {
  const ids = [entry]
  const modules = []
  for (const id of ids) {
    const source = await load(id)
    if (source === undefined) throw new Error(`No plugin loads ${id}`)
    const linked = (await transform(source, id)).replace(REQUIRE, (_, wanted) => {
      const found = resolve(wanted, id)
      if (found === undefined) throw new Error(`No plugin resolves ${wanted}`)
      return `require(${ids.includes(found) ? ids.indexOf(found) : ids.push(found) - 1})`
    })
    modules.push(`(module, require) => {\n${linked}\n}`)
  }
  await finished({ ids })
  return `const made = []
;(function require(n) {
  if (!made[n]) [${modules}][n]((made[n] = { exports: {} }), require)
  return made[n].exports
})(0)`
}
