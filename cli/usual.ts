// This module is the entry point of the small bundle, for the commands that run at every save or commit. It is
// used only when the command line has no flags, so it does not need yargs.
import type { CliCommand, CliCommandGroup } from './command.js';
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { hookCommand } from './commands/hook.js';
import { reportFatalError } from './fail.js';

async function dispatchCommand(
  commands: readonly (CliCommand | CliCommandGroup)[],
  [first, ...rest]: string[],
): Promise<void> {
  const found = commands.find(({ name }) => name === first) as CliCommand | CliCommandGroup;
  if ('commands' in found) return dispatchCommand(found.commands, rest);
  const defaults = Object.entries(found.flags).map(([name, flag]) => [name, flag.default]);
  return found.run(rest, Object.fromEntries(defaults));
}

export const runCommandLine = (words: string[]): Promise<void> =>
  dispatchCommand([buildCommand, checkCommand, hookCommand], words).catch(reportFatalError);
