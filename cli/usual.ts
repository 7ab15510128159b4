// The command lines that run at every save or commit. They have no flag, and so nothing to parse.
import type { Command, Group } from './command.js';
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { hookCommand } from './commands/hook.js';
import { fail } from './fail.js';

async function run(commands: readonly (Command | Group)[], [first, ...rest]: string[]): Promise<void> {
  const found = commands.find(({ name }) => name === first) as Command | Group;
  if ('commands' in found) return run(found.commands, rest);
  const defaults = Object.entries(found.flags).map(([name, flag]) => [name, flag.default]);
  return found.run(rest, Object.fromEntries(defaults));
}

run([buildCommand, checkCommand, hookCommand], process.argv.slice(2)).catch(fail);
