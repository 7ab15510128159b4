import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    projects: [
      {
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/peers/**'],
          testTimeout: 60_000,
          // Loading the library anew for each file would take longer than most of the tests in it.
          isolate: false,
          // Both cores are busy, so V8's helper threads would only take time from the tests.
          execArgv: ['--no-parallel-scavenge'],
        },
      },
      {
        test: { name: 'peers', include: ['test/peers/*.test.ts'], testTimeout: 900_000, hookTimeout: 120_000 },
      },
    ],
  },
});
