// The command lines that run at every save or commit. They have no flag, and so nothing to parse.
import type { Command, Group } from './command.js';
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { hookCommand } from './commands/hook.js';
import { fail } from './fail.js';

async function runAmong(commands: readonly (Command | Group)[], [first, ...rest]: string[]): Promise<void> {
  const found = commands.find(({ name }) => name === first) as Command | Group;
  if ('commands' in found) return runAmong(found.commands, rest);
  const defaults = Object.entries(found.flags).map(([name, flag]) => [name, flag.default]);
  return found.run(rest, Object.fromEntries(defaults));
}

export const run = (words: string[]): Promise<void> =>
  runAmong([buildCommand, checkCommand, hookCommand], words).catch(fail);
