// The limits on size, depth and time that keep a hostile or mistaken document from using unbounded time or memory.
import { createRequire } from 'node:module';
import { at, type Line } from './diagnostic.js';
import { Failure } from './report.js';

const megabyte = 1024 * 1024;

/** docs/safety.md lists these for users. */
export const limits = {
  fileBytes: 16 * megabyte,
  expandedCharacters: 32 * megabyte,
  expandedLines: 1_000_000,
  expansions: 50_000,
  nesting: 64,
  tableCells: 1_000_000,
  patternSeconds: 2,
  parseSeconds: 10,
  requestSeconds: 10,
  documentSeconds: 30,
};

export function overLimit(message: string, line?: Line): Failure {
  return new Failure('limit-exceeded', message, { place: line && at(line) });
}

export function checkNesting(depth: number, what: string, line?: Line): void {
  if (depth > limits.nesting) throw overLimit(`${what} nest more than ${limits.nesting} deep`, line);
}

/** Counts what a document grows by, so that a few self-doubling lines cannot fill the memory. */
export class Growth {
  private expansions = 0;
  private characters = 0;
  private lines = 0;

  constructor(private readonly what: string) {}

  add(characters: number, lines = 0): void {
    this.expansions += 1;
    this.characters += characters;
    this.lines += lines;
    if (this.expansions > limits.expansions) this.refuse(`${limits.expansions} times`);
    if (this.lines > limits.expandedLines) this.refuse(`${limits.expandedLines} lines`);
    if (this.characters > limits.expandedCharacters) this.refuse(`${limits.expandedCharacters / megabyte} MB`);
  }

  private refuse(amount: string): never {
    throw overLimit(`${this.what} expand past the limit of ${amount}; look for one that repeats another`);
  }
}

/**
 * Runs work that the document's text could make endless.
 * A script's timeout is the one thing that can interrupt a running regular expression.
 */
export function withinTime<T>(what: string, work: () => T, seconds = limits.patternSeconds): T {
  const vm: typeof import('node:vm') = createRequire(import.meta.url)('node:vm');
  const slot = Symbol.for('orgweave.work');
  Reflect.set(globalThis, slot, work);
  try {
    return vm.runInThisContext("globalThis[Symbol.for('orgweave.work')]()", {
      timeout: seconds * 1000,
    });
  } catch (error) {
    // The stack has overflowed, or a string has exceeded V8's maximum length.
    if (error instanceof RangeError)
      throw overLimit(`${what} is nested too deeply, or too large, to get through`);
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw overLimit(`${what} is too complex to get through in ${seconds} seconds`);
  } finally {
    Reflect.deleteProperty(globalThis, slot);
  }
}

/** Each instance of WebAssembly reserves about 10 GB of addresses, and uses few of them. */
export const noAddressSpace = (what: string): Failure =>
  new Failure(
    'limit-exceeded',
    `${what} cannot start: Node cannot reserve the address space that WebAssembly needs`,
    {
      hint: 'lift the limit with: ulimit -v unlimited',
    },
  );
