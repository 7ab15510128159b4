// This module registers the commands with yargs, which parses flags, prints help and detects usage errors.
import yargs, { type Argv, type CommandModule } from 'yargs';
import manifest from '../package.json' with { type: 'json' };
import { UsageError } from '../src/base/diagnostics/usage.js';
import type { CliCommand, CliCommandGroup } from './command.js';

function toYargsModule(definition: CliCommand | CliCommandGroup): CommandModule {
  const { name, describe } = definition;
  if ('commands' in definition) {
    const { commands } = definition;
    const builder = (parser: Argv): Argv =>
      parser
        .command(commands.map(toYargsModule))
        .demandCommand(1, `say which: ${commands.map((each) => `${name} ${each.name}`).join(', ')}`)
        .example(commands.flatMap(({ examples }) => examples));
    return { command: name, describe, builder, handler: () => undefined };
  }
  const { positional, flags, examples, run } = definition;
  return {
    command: positional ? `${name} [${positional.name}..]` : name,
    describe,
    builder: (parser) =>
      (positional
        ? parser.positional(positional.name, { type: 'string', describe: positional.describe })
        : parser
      )
        .options(flags)
        .example(examples),
    handler: (parsed) =>
      run([positional ? parsed[positional.name] : [], parsed['--'] ?? []].flat().map(String), parsed),
  };
}

export async function parseAndRun(
  commands: readonly (CliCommand | CliCommandGroup)[],
  words: string[],
): Promise<void> {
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
    .command(commands.map(toYargsModule))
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
