// This benchmark times building the page that `orgweave init` writes. It compares the time with an earlier
// release, and with a config ten times as large.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { writeEmacsConfig, writeNeovimConfig, writeShellConfig } from './configs.js';
import { runCommand, timeCommands } from './measure.js';
import { buildCliAtCommit } from './variants.js';

const release = 'd9fe5d9';

/**
 * Write a new config, run `init` on it, and describe its build for `timeCommands`. The outputs are deleted
 * before each run.
 */
function prepareTimedBuild(folder, write, count, orgweave, flags = []) {
  write(folder, count);
  runCommand(folder, ['git', 'init']);
  runCommand(folder, [...orgweave, 'init']);
  const before = () => {
    for (const name of ['README.md', 'site']) rmSync(path.join(folder, name), { recursive: true, force: true });
  };
  const command = [...orgweave, 'build', ...flags];
  runCommand(folder, command);
  return { command, before, cwd: folder };
}

export function benchModules(scratch, commands) {
  const released = buildCliAtCommit(scratch, release);
  for (const [name, [node, program]] of Object.entries(commands)) {
    const page = (label, command) =>
      prepareTimedBuild(path.join(scratch, `neovim-${name}-${label}`), writeNeovimConfig, 30, [node, command]);
    const { now, old } = timeCommands(scratch, 21, { now: page('now', program), old: page('old', released) });
    const ratio = (old / now).toFixed(2);
    console.log(`30 Neovim modules, ${name} Node: ${now.toFixed(0)} ms, ${ratio}× as fast as ${release}`);
  }
  for (const [label, write, flags] of [
    ['Emacs modules in a split site', writeEmacsConfig, ['--out-dir', 'site', '--split']],
    ['files that a .zshrc sources', writeShellConfig, []],
  ]) {
    const sized = (count) =>
      prepareTimedBuild(path.join(scratch, `${write.name}-${count}`), write, count, commands.latest, flags);
    const { few, many } = timeCommands(scratch, 3, { few: sized(300), many: sized(3000) });
    console.log(`3,000 ${label}: ${many.toFixed(0)} ms, ${(many / few).toFixed(1)} times the time of 300`);
  }
}
