// This module runs commands as child processes, and measures their time and memory.
import { spawnSync } from 'node:child_process';

// Unset `NODE_EXTRA_CA_CERTS`, because it adds tens of milliseconds to every start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;

export function runCommand(cwd, [command, ...words], env = {}) {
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
 * Time each command for several rounds, and return its median in milliseconds. The commands take turns, so that
 * background load affects them equally. Their order is shuffled, because a process runs faster on memory that a
 * larger process has just freed.
 */
export function timeCommands(cwd, rounds, contenders) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, { command, env, before, maxRounds = rounds, ...own }] of shuffled(
      Object.entries(contenders),
    )) {
      if (round >= maxRounds) continue;
      before?.(round);
      const start = performance.now();
      runCommand(own.cwd ?? cwd, command, env);
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

/** Run a command under GNU time, and return its peak memory use in megabytes. */
export function peakMegabytes(cwd, command) {
  return (
    Number(
      runCommand(cwd, ['time', '-f', '%M', ...command])
        .stderr.trim()
        .split('\n')
        .at(-1),
    ) / 1024
  );
}
