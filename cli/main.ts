import yargs from 'yargs';
import manifest from '../package.json' with { type: 'json' };
import { UsageError } from '../src/diagnostics/usage.js';
import { causeOf } from '../src/files/store.js';
import { buildCommand } from './commands/build.js';
import { checkCommand } from './commands/check.js';
import { coverageCommand } from './commands/coverage.js';
import { ejectCommand } from './commands/eject.js';
import { hookCommand } from './commands/hook.js';
import { initCommand } from './commands/init.js';
import { serveCommand } from './commands/serve.js';
import { tangleCommand } from './commands/tangle.js';
import { exitCodes } from './outcome.js';
import { say } from './terminal.js';

async function main(words: string[]): Promise<void> {
  await yargs(words)
    .scriptName('orgweave')
    .locale('en')
    .usage('$0 <command>\n\nBuilds a README from config.org and the code that it transcludes.')
    .parserConfiguration({
      'populate--': true,
      'parse-positional-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'boolean-negation': false,
    })
    .command([
      buildCommand,
      checkCommand,
      hookCommand,
      coverageCommand,
      serveCommand,
      initCommand,
      tangleCommand,
      ejectCommand,
    ])
    .example([
      ['$0 init', 'start from an existing init.el'],
      ['$0 build', 'config.org to README.md'],
      ['$0 hook install', 'rebuild on every commit'],
    ])
    .epilogue('Exit codes: 0 fine, 1 problems found, 2 wrong usage.')
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .strict()
    .version(manifest.version)
    .alias('help', 'h')
    .exitProcess(false)
    .fail((message, error) => {
      throw message ? new UsageError(message.replace(/\s*\n\s*/g, ' ')) : error;
    })
    .parseAsync();
}

main(process.argv.slice(2)).catch((error: unknown) => {
  const isUsage = error instanceof UsageError;
  process.exitCode = isUsage ? exitCodes.usage : exitCodes.problems;
  if (process.env.ORGWEAVE_DEBUG) throw error;
  say(`orgweave: ${isUsage ? error.message : causeOf(error)}`, 'stderr');
  if (isUsage) say('See "orgweave --help".', 'stderr');
  else if (!(error instanceof Error && 'syscall' in error))
    say('This is a fault in orgweave. ORGWEAVE_DEBUG=1 shows where it is.', 'stderr');
});
