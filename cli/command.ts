import type { InferredOptionTypes, Options } from 'yargs';

/**
 * A `CliCommand` describes a command's arguments and holds its handler. cli/parse.ts registers it with yargs.
 */
export interface CliCommand<Flags extends Record<string, Options> = Record<string, Options>> {
  name: string;
  describe: string;
  /**
   * `positional` describes the arguments that are not flags, such as document names. The user may give any
   * number of them.
   */
  positional?: { name: string; describe: string };
  flags: Flags;
  examples: [command: string, meaning: string][];
  run(words: string[], flags: InferredOptionTypes<Flags>): Promise<void>;
}

/** A `CliCommandGroup` is a command that only contains subcommands, as `hook` contains `hook install`. */
export interface CliCommandGroup {
  name: string;
  describe: string;
  commands: CliCommand[];
}

/**
 * Return a command's definition unchanged. The call lets TypeScript infer the types of the flags passed to
 * `run`.
 */
export function defineCommand<const Flags extends Record<string, Options>>(
  definition: CliCommand<Flags>,
): CliCommand {
  return definition as CliCommand;
}
