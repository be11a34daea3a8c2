import { defineConfig } from 'vitest/config';
import { entryAliases } from './entries.config.js';
import { traceProject } from './tests/unit/source/trace-project.js';

export default defineConfig({
  resolve: { alias: entryAliases },
  cacheDir: '.cache/vitest',
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['tests/unit/**/*.test.ts'],
          setupFiles: ['tests/unit/seed.ts'],
          testTimeout: 60_000,
        },
      },
      {
        extends: true,
        plugins: [traceProject],
        test: {
          name: 'traced',
          include: process.env.SCRIM_TRACED
            ? ['tests/unit/**/*.test.ts']
            : ['tests/unit/{world/json,world/merge,gui/style,gui/layout}.test.ts'],
          exclude: ['tests/unit/source*/**'],
          setupFiles: ['src/source/install.ts', 'tests/unit/seed.ts'],
          testTimeout: 60_000,
        },
      },
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['tests/browser/**/*.test.ts'],
          globalSetup: [
            'tests/browser/support/launch.ts',
            'tests/browser/support/bundled.ts',
            'tests/browser/package/release.ts',
          ],
          // Software WebGL takes every core it can get, so one browser runs at a time.
          fileParallelism: false,
          isolate: false,
          sequence: { groupOrder: 1 },
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
