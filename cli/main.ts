// This module is the entry point of the full bundle, which has every command and parses arguments with yargs.
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { coverageCommand } from './commands/coverage.js';
import { ejectCommand } from './commands/eject.js';
import { hookCommand } from './commands/hook.js';
import { initCommand } from './commands/init.js';
import { lspCommand } from './commands/lsp.js';
import { serveCommand } from './commands/serve.js';
import { tangleCommand } from './commands/tangle.js';
import { reportFatalError } from './fail.js';
import { parseAndRun } from './parse.js';

const commands = [
  buildCommand,
  checkCommand,
  hookCommand,
  coverageCommand,
  serveCommand,
  lspCommand,
  initCommand,
  tangleCommand,
  ejectCommand,
];

export const runCommandLine = (words: string[]): Promise<void> =>
  parseAndRun(commands, words).catch(reportFatalError);
