// This module defines limits on size, depth and time, so that a hostile or mistaken document cannot use
// unbounded time or memory.
import { createRequire } from 'node:module';
import { diagnosticPlaceInLine, type SourceLine } from './diagnostic.js';
import { Failure } from './report.js';

const megabyte = 1024 * 1024;

/** The limits are also listed for users in docs/safety.md, so keep that page in step with this table. */
export const resourceLimits = {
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

export function limitExceededFailure(message: string, line?: SourceLine): Failure {
  return new Failure('limit-exceeded', message, { place: line && diagnosticPlaceInLine(line) });
}

export function enforceNestingLimit(depth: number, what: string, line?: SourceLine): void {
  if (depth > resourceLimits.nesting)
    throw limitExceededFailure(`${what} nest more than ${resourceLimits.nesting} deep`, line);
}

/**
 * An `ExpansionSizeLimiter` counts the text that macros, directives and other expansions add to a document, and
 * throws at a limit. Without it, a few lines that each repeat another line twice could fill the memory.
 */
export class ExpansionSizeLimiter {
  private expansions = 0;
  private characters = 0;
  private lines = 0;

  constructor(private readonly what: string) {}

  add(characters: number, lines = 0): void {
    this.expansions += 1;
    this.characters += characters;
    this.lines += lines;
    if (this.expansions > resourceLimits.expansions) this.throwOverLimit(`${resourceLimits.expansions} times`);
    if (this.lines > resourceLimits.expandedLines) this.throwOverLimit(`${resourceLimits.expandedLines} lines`);
    if (this.characters > resourceLimits.expandedCharacters)
      this.throwOverLimit(`${resourceLimits.expandedCharacters / megabyte} MB`);
  }

  private throwOverLimit(amount: string): never {
    throw limitExceededFailure(
      `${this.what} expand past the limit of ${amount}; look for one that repeats another`,
    );
  }
}

/**
 * Run `work` with a time limit, for cases where a document's text could make it run forever. The work runs
 * inside a `vm` script, because only a script's timeout can interrupt a running regular expression.
 */
export function runWithTimeLimit<T>(what: string, work: () => T, seconds = resourceLimits.patternSeconds): T {
  const vm: typeof import('node:vm') = createRequire(import.meta.url)('node:vm');
  const globalKey = Symbol.for('orgweave.work');
  Reflect.set(globalThis, globalKey, work);
  try {
    return vm.runInThisContext("globalThis[Symbol.for('orgweave.work')]()", {
      timeout: seconds * 1000,
    });
  } catch (error) {
    // A `RangeError` means that the stack has overflowed, or that a string has exceeded V8's maximum length.
    if (error instanceof RangeError)
      throw limitExceededFailure(`${what} is nested too deeply, or too large, to get through`);
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw limitExceededFailure(`${what} is too complex to get through in ${seconds} seconds`);
  } finally {
    Reflect.deleteProperty(globalThis, globalKey);
  }
}

/**
 * Create the failure that is reported when WebAssembly cannot start under a limit on virtual memory. Each
 * WebAssembly instance reserves about 10 GB of address space, although it uses little of that.
 */
export const wasmMemoryLimitFailure = (what: string): Failure =>
  new Failure(
    'limit-exceeded',
    `${what} cannot start: Node cannot reserve the address space that WebAssembly needs`,
    {
      hint: 'lift the limit with: ulimit -v unlimited',
    },
  );
