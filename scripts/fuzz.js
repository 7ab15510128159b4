// This script runs test/syntax/parser-properties.test.ts with new random seeds until a test fails or the time
// is up. Start it with `npm run fuzz -- [SECONDS]`.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const runs = 10_000;
const hangMilliseconds = 600_000;
const end = Date.now() + 1000 * Number(process.argv[2] ?? 60);

do {
  const seed = randomInt(2 ** 31);
  const { status } = spawnSync(
    process.execPath,
    ['node_modules/vitest/vitest.mjs', 'run', 'test/syntax/parser-properties.test.ts', '--testTimeout=0'],
    {
      env: { ...process.env, FUZZ_SEED: seed, FUZZ_RUNS: runs },
      stdio: 'inherit',
      timeout: hangMilliseconds,
    },
  );
  if (status !== 0) {
    console.error(
      `To see it again: FUZZ_SEED=${seed} FUZZ_RUNS=${runs} npx vitest run test/syntax/parser-properties.test.ts`,
    );
    process.exit(1);
  }
} while (Date.now() < end);
