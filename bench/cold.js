// What a short-lived process pays: the import, a generic of 40 methods, and its first 1,000 calls.
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { median, range } from './support.js'

const timed = (setup) => `
  const kinds = { number: 1, string: 'a', boolean: true, Date: new Date(0), RegExp: /a/, Array: [], null: null }
  const pairs = Object.keys(kinds).flatMap((a) => Object.keys(kinds).map((b) => [a, b])).slice(0, 40)
  const start = performance.now()
  ${setup}
  let sum = 0
  for (let call = 0; call < 1000; call++) sum += f(...pairs[(call * 7) % 40].map((name) => kinds[name]))
  console.log(sum === 19500 ? performance.now() - start : NaN)`

const programs = [
  timed(`
    const { dispatch } = await import('polydispatch')
    const patterns = { number: Number, string: String, boolean: Boolean, Date, RegExp, Array, null: null }
    const f = dispatch('f')
    pairs.forEach((pair, n) => f.register(pair.map((name) => patterns[name]), () => n))`),
  timed(`
    const { default: typed } = await import('typed-function')
    const f = typed('f', Object.fromEntries(pairs.map((pair, n) => [pair.join(), () => n])))`),
]

const run = (program) =>
  Number(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], {
      cwd: fileURLToPath(new URL('.', import.meta.url)),
      encoding: 'utf8',
    }),
  )

export function measureColdStart() {
  const samples = range(21).map(() => programs.map(run))
  const [ours, theirs] = programs.map((_, index) => median(samples.map((sample) => sample[index])))
  return { milliseconds: ours, peer: theirs, ratio: ours / theirs }
}
