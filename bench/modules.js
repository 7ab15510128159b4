// The page that `init` writes: against an earlier release, and with ten times the input.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { writeEmacsConfig, writeNeovimConfig, writeShellConfig } from './configs.js';
import { race, run } from './measure.js';
import { commandAt } from './variants.js';

const release = 'd9fe5d9';

/** A contender that builds a new config's page, each time without its outputs. */
function building(folder, write, count, orgweave, flags = []) {
  write(folder, count);
  run(folder, ['git', 'init']);
  run(folder, [...orgweave, 'init']);
  const before = () => {
    for (const name of ['README.md', 'site']) rmSync(path.join(folder, name), { recursive: true, force: true });
  };
  const command = [...orgweave, 'build', ...flags];
  run(folder, command);
  return { command, before, cwd: folder };
}

export function benchModules(scratch, commands) {
  const released = commandAt(scratch, release);
  for (const [name, [node, program]] of Object.entries(commands)) {
    const page = (label, command) =>
      building(path.join(scratch, `neovim-${name}-${label}`), writeNeovimConfig, 30, [node, command]);
    const { now, old } = race(scratch, 21, { now: page('now', program), old: page('old', released) });
    const ratio = (old / now).toFixed(2);
    console.log(`30 Neovim modules, ${name} Node: ${now.toFixed(0)} ms, ${ratio}× as fast as ${release}`);
  }
  for (const [label, write, flags] of [
    ['Emacs modules in a split site', writeEmacsConfig, ['--out-dir', 'site', '--split']],
    ['files that a .zshrc sources', writeShellConfig, []],
  ]) {
    const sized = (count) =>
      building(path.join(scratch, `${write.name}-${count}`), write, count, commands.latest, flags);
    const { few, many } = race(scratch, 3, { few: sized(300), many: sized(3000) });
    console.log(`3,000 ${label}: ${many.toFixed(0)} ms, ${(many / few).toFixed(1)} times the time of 300`);
  }
}
