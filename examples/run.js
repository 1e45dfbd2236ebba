// Runs one of the examples that are written in TypeScript, which Node 20 cannot do by itself.
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const [example = 'tower/main.ts'] = process.argv.splice(2, 1)
const output = new URL(`../.scratch/examples/${example}.js`, import.meta.url)
await build({
  entryPoints: [fileURLToPath(new URL(example, import.meta.url))],
  outfile: fileURLToPath(output),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
})
await import(output)
