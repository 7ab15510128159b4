import type { InferredOptionTypes, Options } from 'yargs';

/** What a command takes and does, as data. cli/parse.ts hands it to yargs. */
export interface Command<Flags extends Record<string, Options> = Record<string, Options>> {
  name: string;
  describe: string;
  /** Takes any number of words. */
  positional?: { name: string; describe: string };
  flags: Flags;
  examples: [command: string, meaning: string][];
  run(words: string[], flags: InferredOptionTypes<Flags>): Promise<void>;
}

/** A name that only leads to other commands. */
export interface Group {
  name: string;
  describe: string;
  commands: Command[];
}

/** Infers the types of the flags that `run` gets. */
export function command<const Flags extends Record<string, Options>>(definition: Command<Flags>): Command {
  return definition as Command;
}
