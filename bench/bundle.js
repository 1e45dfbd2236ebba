// What each library adds to a bundle.
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'

const imports = {
  polydispatch: '{ dispatch, t }',
  'typed-function': '{ default }',
  'ts-pattern': '{ match, P }',
  arktype: '{ match }',
}

export const measureBundles = () =>
  Object.entries(imports).map(([name, names]) => {
    const stdin = {
      contents: `export ${names} from '${name}'`,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    }
    const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles
    return { name, kilobytes: gzipSync(contents, { level: 9 }).length / 1000 }
  })
