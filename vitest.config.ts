import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Use every core. By default Vitest leaves one core idle, which halves the speed on a computer with two
    // cores.
    maxWorkers: availableParallelism(),
    projects: [
      {
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/peers/**'],
          testTimeout: 60_000,
          // Share modules between test files, because reloading the library for each file would take longer
          // than most files' tests.
          isolate: false,
          // The test workers keep every core busy, so parallel garbage collection would only take time from the
          // tests.
          execArgv: ['--no-parallel-scavenge'],
        },
      },
      {
        // GitHub's workflow parser ships broken source maps, and Vite would warn of each one.
        logLevel: 'error',
        test: {
          name: 'peers',
          include: ['test/peers/*.test.ts'],
          testTimeout: 900_000,
          hookTimeout: 120_000,
          // GitHub's workflow parser imports JSON in a way that Node refuses, so Vite has to load it.
          server: { deps: { inline: ['@actions/workflow-parser'] } },
        },
      },
    ],
  },
});
