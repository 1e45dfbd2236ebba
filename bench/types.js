// What the types cost the compiler, beside hand-written overloads.
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { median, range } from './support.js'

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

const results = ['x.value', 'String(x.value)', 'x.value > 0']
const callsOf = (count) => range(count).map((n) => `export const r${n} = f({ kind: 'k${n}', value: ${n} })`)

const chain = (count) => [
  "import { dispatch, t } from 'polydispatch'",
  "const f = dispatch('f')",
  ...range(count).map((n) => `  .register([{ kind: 'k${n}', value: t.number }], (x) => ${results[n % 3]})`),
  ...callsOf(count),
]

const overloads = (count) => [
  ...range(count).map(
    (n) => `declare function f(x: { kind: 'k${n}'; value: number }): ${['number', 'string', 'boolean'][n % 3]}`,
  ),
  ...callsOf(count),
]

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
  const runs = range(3).map(() =>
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
  ].map(([name, lines]) => ({ name, 5.9: check(lines, 'typescript'), 7: check(lines, 'typescript-7') }))
