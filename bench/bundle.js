// What each library adds to a bundle.
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { main, mini } from './bundle-programs.js'

const programs = {
  ...Object.fromEntries(Object.entries(mini).map(([name, program]) => [`mini: ${name}`, program])),
  'polydispatch: `dispatch` and `t`': main,
  'typed-function': "export { default } from 'typed-function'",
  'ts-pattern': "export { match, P } from 'ts-pattern'",
  arktype: "export { match } from 'arktype'",
}

export const measureBundles = () =>
  Object.entries(programs).map(([name, program]) => {
    const stdin = {
      contents: program,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    }
    const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles
    return { name, kilobytes: gzipSync(contents, { level: 9 }).length / 1000 }
  })
