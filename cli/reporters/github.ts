import path from 'node:path';
import type { Diagnostic } from '../../src/base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../src/base/diagnostics/or-nothing.js';
import { relativePath } from '../../src/base/files/paths.js';
import { findEnclosingRepository } from '../../src/base/git/repository.js';
import { sanitiseForTerminal, sanitiseLinesForTerminal } from '../terminal.js';

const maxDiffCharacters = 4000;

const escapeData = (text: string): string => text.replace(/[%\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string =>
  sanitiseForTerminal(text).replace(/[%:,]/g, encodeURIComponent);

/**
 * Format diagnostics as GitHub Actions workflow commands, which GitHub shows as annotations on the source
 * lines. GitHub expects paths relative to the top of the repository.
 */
export function formatGitHubAnnotations(diagnostics: readonly Diagnostic[]): string {
  const top =
    undefinedOnExpectedError(() => findEnclosingRepository(process.cwd()), ignoreAnyFailure)?.top ??
    process.cwd();
  const command = ({ severity, code, file, line, column, message, hint, diff }: Diagnostic): string => {
    const details = [
      sanitiseForTerminal(message),
      hint && `hint: ${sanitiseForTerminal(hint)}`,
      diff && sanitiseLinesForTerminal(diff.slice(0, maxDiffCharacters)),
    ];
    const place = `file=${escapeProperty(relativePath(top, path.resolve(file)))},line=${line},col=${column}`;
    return `::${severity} ${place},title=${code}::${escapeData(details.filter(Boolean).join('\n'))}\n`;
  };
  return diagnostics.map(command).join('');
}
