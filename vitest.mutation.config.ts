// The tests that run on the source, for Stryker, which needs them in one project.
import { defineConfig } from 'vitest/config'
import base from './vitest.config.js'

export default defineConfig({
  resolve: base.resolve ?? {},
  test: {
    include: ['test/**/*.test.ts', 'property-tests/*.test.ts'],
    exclude: ['test/{built,release,released}/**'],
    setupFiles: ['property-tests/support/setup.ts', 'test/support/eager.ts', 'test/support/expose-gc.ts'],
    // Loading the source once for all files halves the time of a run.
    isolate: false,
    testTimeout: 120_000,
  },
})
