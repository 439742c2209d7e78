import { defineConfig } from 'vitest/config'

export default defineConfig(({ mode }) => ({
  test: {
    env: mode === 'package' ? { WHEELWRIGHT_TEST_PACKAGES: '1' } : {},
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build.ts',
    reporters: ['default', './test/support/reporter.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // No poll is a test of speed, and one screenshot can take longer than the default second.
    expect: { poll: { timeout: 20_000 } },
    maxWorkers: 2,
    // Loading and compiling the source anew for each file would add a minute.
    isolate: false,
    unstubGlobals: true,
  },
}))
