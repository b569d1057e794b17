import { defineConfig } from 'vitest/config';
import { NoSkipsReporter } from './packages/testkit/src/no-skips-reporter.ts';

export default defineConfig({
  test: {
    include: ['{packages,services}/*/test/**/*.test.ts'],
    globalSetup: 'packages/testkit/src/global-setup.ts',
    setupFiles: 'packages/testkit/src/test-setup.ts',
    reporters: process.env.BGPLS_TEST_NO_SKIPS ? ['default', new NoSkipsReporter()] : ['default'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The tests of whole stacks mostly wait.
    maxWorkers: 3,
  },
});
