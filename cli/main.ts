import { UsageError } from '../src/base/diagnostics/usage.js';
import { causeOf } from '../src/base/files/system.js';
import { runPlain } from './command.js';
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { coverageCommand } from './commands/coverage.js';
import { ejectCommand } from './commands/eject.js';
import { hookCommand } from './commands/hook.js';
import { initCommand } from './commands/init.js';
import { lspCommand } from './commands/lsp.js';
import { serveCommand } from './commands/serve.js';
import { tangleCommand } from './commands/tangle.js';
import { exitCodes } from './outcome.js';
import { say } from './terminal.js';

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

/** Setting up yargs is a good part of a small build, so the usual lines, which have no flag, do without. */
async function main(words: string[]): Promise<void> {
  await (runPlain(commands, words) ?? (await import('./parse.js')).parseAndRun(commands, words));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  const isUsage = error instanceof UsageError;
  process.exitCode = isUsage ? exitCodes.usage : exitCodes.problems;
  if (process.env.ORGWEAVE_DEBUG) throw error;
  say(`orgweave: ${isUsage ? error.message : causeOf(error)}`, 'stderr');
  if (isUsage) say('See "orgweave --help".', 'stderr');
  else if (!(error instanceof Error && 'syscall' in error)) {
    say('This is a fault in orgweave. ORGWEAVE_DEBUG=1 shows where it is.', 'stderr');
  }
});
