// This module prints a command's diagnostics and written files, and sets its exit code.
import { type Diagnostic, hasErrors } from '../src/base/diagnostics/diagnostic.js';
import { formatTextReport } from './reporters/text.js';
import { colouriserFor, print, printLine } from './terminal.js';

export const exitCodes = { fine: 0, problems: 1, usage: 2 };

export function showDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) print('stderr', formatTextReport(diagnostics, colouriserFor('stderr')));
}

export function setExitCode(diagnostics: readonly Diagnostic[], strict = false): void {
  process.exitCode =
    hasErrors(diagnostics) || (strict && diagnostics.length > 0) ? exitCodes.problems : exitCodes.fine;
}

export function showDiagnosticsAndSetExitCode(diagnostics: readonly Diagnostic[]): void {
  showDiagnostics(diagnostics);
  setExitCode(diagnostics);
}

export function showWriteResults(files: readonly { file: string; written: boolean }[]): void {
  for (const { file, written } of files) printLine(written ? `wrote ${file}` : `${file} is up to date`);
}

/**
 * Create a function that prints diagnostics only if they differ from those of its previous call, and returns
 * whether they differed. Long-running commands such as `serve` use it to avoid repeating messages.
 */
export function createDiagnosticsPrinter(): (diagnostics: readonly Diagnostic[]) => boolean {
  let last: string | undefined;
  return (diagnostics) => {
    const isNew = JSON.stringify(diagnostics) !== last;
    last = JSON.stringify(diagnostics);
    if (isNew) showDiagnostics(diagnostics);
    return isNew;
  };
}
