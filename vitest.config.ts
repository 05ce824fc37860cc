import { defineConfig } from 'vitest/config';

/** It fills a kernel's memory with poison, so it needs a kernel of its own. */
const ALONE = 'test/dsp/shared-memory.test.ts';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', ALONE, '**/node_modules/**'],
          testTimeout: 120_000,
          maxWorkers: '100%',
          // Loading the node library afresh for each file would take longer than the tests.
          isolate: false,
        },
      },
      { test: { name: 'alone', include: [ALONE], testTimeout: 120_000, maxWorkers: '100%' } },
      {
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 30_000 } },
          // Most of these tests wait for real time to pass, so two run at once.
          maxWorkers: 2,
          isolate: false,
          globalSetup: 'test/support/chromium.ts',
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
