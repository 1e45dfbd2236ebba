// What the types cost the compiler, beside hand-written overloads.
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { median, range } from './support.js'
import { babel, chain, overloads, walkers, webhooks } from './type-programs.js'

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

function check(lines, compiler) {
  const folder = at('.scratch/type-cost')
  mkdirSync(folder, { recursive: true })
  writeFileSync(`${folder}/main.ts`, lines.join('\n'))
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    lib: ['ES2022'],
    types: [],
  }
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions, files: ['main.ts'] }))
  // ts-pattern takes so long that once must do.
  const runs = range(`${lines}`.includes('ts-pattern') ? 1 : 3).map(() =>
    execFileSync(process.execPath, [at(`node_modules/${compiler}/bin/tsc`), '-p', folder, '--extendedDiagnostics'], {
      encoding: 'utf8',
    }),
  )
  const figure = (name) => median(runs.map((output) => Number(new RegExp(`${name}:\\s+([\\d.]+)`).exec(output)[1])))
  return { instantiations: figure('Instantiations'), seconds: figure('Check time') }
}

export const measureTypes = () =>
  [
    ['20 methods, 20 calls', chain(20)],
    ['200 methods, 200 calls', chain(200)],
    ['200 hand-written overloads, 200 calls', overloads(200)],
    ...Object.entries(webhooks).map(([name, lines]) => [`GitHub's events: ${name}`, lines]),
    ...Object.entries(walkers).map(([name, lines]) => [`ESTree: ${name}`, lines]),
    ...Object.entries(babel).map(([name, lines]) => [`Babel: ${name}`, lines]),
  ].map(([name, lines]) => ({ name, 5.9: check(lines, 'typescript'), 7: check(lines, 'typescript-7') }))
