import path from 'node:path';
import type { Diagnostic } from '../../src/base/diagnostics/diagnostic.js';
import { anyFailure, orNothing } from '../../src/base/diagnostics/or-nothing.js';
import { relativePath } from '../../src/base/files/paths.js';
import { repositoryAround } from '../../src/base/git/repository.js';
import { printable, printableLines } from '../terminal.js';

const mostDiffCharacters = 4000;

const data = (text: string): string => text.replace(/[%\n]/g, encodeURIComponent);
const property = (text: string): string => printable(text).replace(/[%:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub shows at their lines. It wants paths from the top of the repository. */
export function githubReport(diagnostics: readonly Diagnostic[]): string {
  const top = orNothing(() => repositoryAround(process.cwd()), anyFailure)?.top ?? process.cwd();
  const command = ({ severity, code, file, line, column, message, hint, diff }: Diagnostic): string => {
    const details = [
      printable(message),
      hint && `hint: ${printable(hint)}`,
      diff && printableLines(diff.slice(0, mostDiffCharacters)),
    ];
    const place = `file=${property(relativePath(top, path.resolve(file)))},line=${line},col=${column}`;
    return `::${severity} ${place},title=${code}::${data(details.filter(Boolean).join('\n'))}\n`;
  };
  return diagnostics.map(command).join('');
}
