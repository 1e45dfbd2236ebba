// Try: node examples/bundler/main.js | node
import { readdir } from 'node:fs/promises'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { plugin } from 'polydispatch'
import { bundle } from './host.js'

const folder = new URL('plugins/', import.meta.url)
for (const file of await readdir(folder)) {
  const { default: setup } = await import(new URL(file, folder))
  plugin(file.replace(/\.js$/, ''), setup)
}

const [entry = fileURLToPath(new URL('project/main.cjs', import.meta.url))] = process.argv.slice(2)
try {
  console.log(await bundle(resolve(entry)))
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
}
