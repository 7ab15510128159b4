import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: { name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/peers/**'], testTimeout: 60_000 },
      },
      {
        test: { name: 'peers', include: ['test/peers/*.test.ts'], testTimeout: 900_000, hookTimeout: 120_000 },
      },
    ],
  },
});
