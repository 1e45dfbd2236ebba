// A whole process: webpack builds 200 modules. Prints its CPU time, its heap, and a hash of the output.
const { createHash } = require('node:crypto')
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs')
const { join } = require('node:path')

const folder = join(__dirname, '../../.scratch/webpack')
mkdirSync(folder, { recursive: true })
for (let n = 0; n < 200; n++) {
  const children = [2 * n + 1, 2 * n + 2].filter((child) => child < 200)
  const functions = Array.from(
    { length: 10 },
    (_, k) =>
      `export function f${k}(x) { const y = [x, ${k}].map((v) => v * ${n}); return y.length > 1 ? { y, z: typeof x } : null }`,
  )
  const lines = [
    ...children.map((child) => `import { value as v${child} } from './m${child}.js'`),
    ...functions,
    `export const value = [f${n % 10}(1), ${children.map((child) => `v${child}`)}]`,
    n ? '' : 'console.log(value)',
  ]
  writeFileSync(join(folder, `m${n}.js`), lines.join('\n'))
}

const start = process.cpuUsage()
const adapter = process.argv[2] === 'tapable' ? undefined : require('./tapable-adapter.cjs')
if (process.argv[2] === 'no codegen') require('polydispatch').configure({ codegen: false })
adapter?.install(require('tapable'))
const webpack = require('webpack')

webpack(
  { mode: 'development', devtool: false, context: folder, entry: './m0.js', output: { path: join(folder, 'out') } },
  (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? stats.compilation.errors[0]
    const { user, system } = process.cpuUsage(start)
    globalThis.gc()
    globalThis.gc()
    const hash = createHash('sha256')
      .update(readFileSync(join(folder, 'out/main.js')))
      .digest('hex')
    const modules = stats.compilation.modules.size
    console.log(
      JSON.stringify({
        time: (user + system) / 1000,
        heap: process.memoryUsage().heapUsed,
        hash,
        modules,
        hooks: adapter?.counts.made,
      }),
    )
  },
)
