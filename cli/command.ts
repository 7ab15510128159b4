import type { InferredOptionTypes, Options } from 'yargs';

/**
 * A `CliCommand` describes a command's arguments and holds its handler. cli/parse.ts registers it with yargs.
 */
export interface Command<Flags extends Record<string, Options> = Record<string, Options>> {
  name: string;
  describe: string;
  /** The positional argument accepts any number of values, such as a list of documents. */
  positional?: { name: string; describe: string };
  flags: Flags;
  examples: [command: string, meaning: string][];
  run(words: string[], flags: InferredOptionTypes<Flags>): Promise<void>;
}

/** A `CliCommandGroup` is a command that only contains subcommands, as `hook` contains `hook install`. */
export interface Group {
  name: string;
  describe: string;
  commands: Command[];
}

/**
 * Return a command's definition unchanged. The call lets TypeScript infer the types of the flags passed to
 * `run`.
 */
export function command<const Flags extends Record<string, Options>>(definition: Command<Flags>): Command {
  return definition as Command;
}
