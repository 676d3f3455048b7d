import { fileURLToPath } from 'node:url';
import { defineConfig, type TestUserConfig, type ViteUserConfig } from 'vitest/config';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** These replace a module or a global, or measure memory, so each gets its own process. The rest share theirs. */
const isolated = [
  'test/base/progress.test.ts',
  'test/io/gmsh/mutations.test.ts',
  'test/node/files.test.ts',
  'test/node/progress.test.ts',
  'test/solvers/time/second-order.test.ts',
  'test/solvers/time/time-steps.test.ts',
];

const project = (test: TestUserConfig): ViteUserConfig => ({
  root: fromRoot(''),
  resolve: {
    alias: [
      { find: /^barchan$/, replacement: fromRoot('src/index.ts') },
      { find: /^barchan\/(\w+)$/, replacement: fromRoot('src/$1/index.ts') },
    ],
  },
  test: {
    setupFiles: 'test/support/strict.ts',
    restoreMocks: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...test,
  },
});

export default defineConfig({
  root: fromRoot(''),
  test: {
    projects: [
      project({ name: 'shared', include: ['test/**/*.test.ts'], exclude: isolated, isolate: false }),
      project({ name: 'isolated', include: isolated }),
    ],
    // The default leaves a core idle, which on a small machine is half of it.
    maxWorkers: '100%',
    globalSetup: 'test/support/global-setup.ts',
    // Every file of src counts. What runs only in other processes, as most of src/mpi does, counts as not covered.
    coverage: {
      include: ['src/**/*.ts'],
      reporter: ['text', 'html'],
      reportOnFailure: true,
      thresholds: { lines: 90 },
    },
  },
});
