// Running and timing whole processes.
import { spawnSync } from 'node:child_process';

// That variable alone adds tens of milliseconds to every start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;

export function run(cwd, [command, ...words], env = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command} ${words.join(' ')}: ${error?.message ?? stderr}`);
  return { stdout, stderr };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function shuffled(items) {
  const keyed = items.map((item) => ({ item, key: Math.random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/**
 * Median milliseconds. The contenders take turns, so that a busy moment hurts them alike, and in changing order,
 * because a process is quicker on the memory that a larger one has just freed.
 */
export function race(cwd, rounds, contenders) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, { command, env, before, most = rounds, ...own }] of shuffled(
      Object.entries(contenders),
    )) {
      if (round >= most) continue;
      before?.(round);
      const start = performance.now();
      run(own.cwd ?? cwd, command, env);
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

/** The most memory that a command held, by GNU time. */
export function megabytes(cwd, command) {
  return (
    Number(
      run(cwd, ['time', '-f', '%M', ...command])
        .stderr.trim()
        .split('\n')
        .at(-1),
    ) / 1024
  );
}
