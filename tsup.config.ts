import { readdirSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { defineConfig, type Options } from 'tsup'

/** Has every entry reach the whole kernel, and all but `mini` the whole core. Each further file adds to a cold start. */
const fewFiles: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'few-files',
  setup(build) {
    const kernel = readdirSync('src/kernel', { recursive: true, encoding: 'utf8' }).filter((path) =>
      path.endsWith('.ts'),
    )
    build.onResolve({ filter: /^whole:/ }, ({ path }) => ({ path: resolve('src', path.slice(6)), sideEffects: true }))
    build.onLoad({ filter: /src[\\/](\w+[\\/])?index\.ts$/ }, ({ path }) => {
      const wanted =
        /mini[\\/]index/.test(path) || path === resolve('src/index.ts')
          ? kernel.map((file) => `kernel/${file}`)
          : ['index.ts']
      const imports = wanted.map((file) => `import ${JSON.stringify(`whole:${file}`)}`)
      return { contents: `${readFileSync(path, 'utf8')}\n${imports.join('\n')}`, loader: 'ts' }
    })
  },
}

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    mini: 'src/mini/index.ts',
    hooks: 'src/hooks/index.ts',
    decorators: 'src/decorators/index.ts',
    schema: 'src/schema/index.ts',
    text: 'src/text/index.ts',
    http: 'src/http/index.ts',
    cli: 'src/cli/index.ts',
    testing: 'src/testing/index.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  platform: 'neutral',
  dts: true,
  clean: true,
  // All entries of a format share one copy of the core.
  splitting: true,
  // Also has Rollup write the CommonJS chunks, which leaves modern syntax as it is.
  treeshake: true,
  esbuildPlugins: [fewFiles],
  external: [/^node:/],
})
