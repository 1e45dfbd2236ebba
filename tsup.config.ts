import { defineConfig } from 'tsup'

export default defineConfig({
  entry: {
    index: 'src/index.ts',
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
  external: [/^node:/],
})
