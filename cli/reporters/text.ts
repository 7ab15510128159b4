import { groupBy } from '../../src/base/collections/group.js';
import type { Diagnostic } from '../../src/base/diagnostics/diagnostic.js';
import { type Colouriser, sanitiseForTerminal } from '../terminal.js';

const maxExcerptWidth = 160;
const maxDiffLines = 80;
const maxRepeatsShownInFull = 3;
const maxListedRepeats = 10;

function excerptLines(
  { excerpt, line, column, endColumn = column + 1, severity }: Diagnostic,
  paint: Colouriser,
): string[] {
  if (!excerpt?.trim()) return [];
  const from = excerpt.length > maxExcerptWidth ? Math.max(0, column - 40) : 0;
  const shown = sanitiseForTerminal(excerpt.slice(from, from + maxExcerptWidth));
  const lead = shown.slice(0, column - 1 - from).replace(/[^\t]/g, ' ');
  const carets = '^'.repeat(Math.max(1, Math.min(endColumn - column, shown.length - lead.length)));
  const number = String(line).padStart(5);
  return [
    `${paint('blue', `${number} |`)} ${shown}`,
    `${paint('blue', `${' '.repeat(number.length)} |`)} ${lead}${paint(severity === 'error' ? 'red' : 'yellow', carets)}`,
  ];
}

/**
 * Format a diff for the terminal. Each line starts with `diff:`, so that Emacs's compilation mode does not
 * mistake it for an error location.
 */
function diffLines(diff: string | undefined, paint: Colouriser): string[] {
  const lines = diff?.trimEnd().split('\n') ?? [];
  const coloured = (line: string): string =>
    line.startsWith('+') ? paint('green', line) : line.startsWith('-') ? paint('red', line) : line;
  const more = lines.length > maxDiffLines ? [`… and ${lines.length - maxDiffLines} more lines`] : [];
  return [
    ...lines.slice(0, maxDiffLines).map((line) => coloured(sanitiseForTerminal(line.slice(0, 400)))),
    ...more,
  ].map((line) => `${paint('blue', '  diff:')} ${line}`);
}

/**
 * Return a line that lists where else a warning occurs. It says `init.el at 3` rather than `init.el:3`, so that
 * Emacs's compilation mode does not mistake it for an error location.
 */
function repeatsLine(repeats: readonly Diagnostic[]): string {
  const byFile = [...groupBy(repeats.slice(0, maxListedRepeats), ({ file }) => file)];
  const places = byFile.map(
    ([file, each]) =>
      `${sanitiseForTerminal(file)} at ${[...new Set(each.map(({ line }) => line))].join(', ')}`,
  );
  return `  and ${repeats.length} more like it: ${places.join('; ')}${repeats.length > maxListedRepeats ? ', …' : ''}`;
}

/**
 * Format diagnostics as text. Each diagnostic starts with the GNU form `file:line:column:`, which `M-x compile`
 * and most editors make clickable.
 */
export function formatTextReport(diagnostics: readonly Diagnostic[], paint: Colouriser): string {
  const linesOf = (diagnostic: Diagnostic): string[] => {
    const { file, line, column, severity, code, message, hint, diff } = diagnostic;
    const label = paint(severity === 'error' ? 'red' : 'yellow', `${severity}[${code}]`);
    return [
      `${paint('bold', `${sanitiseForTerminal(file)}:${line}:${column}:`)} ${label}: ${sanitiseForTerminal(message)}`,
      ...excerptLines(diagnostic, paint),
      ...diffLines(diff, paint),
      ...(hint ? [`  hint: ${sanitiseForTerminal(hint)}`] : []),
    ];
  };
  // Collapse repeated warnings, but show every error in full, because the user has to fix each one.
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  const keyOf = ({ code, message, hint }: Diagnostic): string => [code, message, hint].join('\0');
  const alike = groupBy(warnings, keyOf);
  const lines = diagnostics.flatMap((diagnostic) => {
    const group = alike.get(keyOf(diagnostic)) ?? [];
    if (group.length <= maxRepeatsShownInFull) return linesOf(diagnostic);
    return diagnostic === group[0] ? [...linesOf(diagnostic), repeatsLine(group.slice(1))] : [];
  });
  return lines.map((line) => `${line}\n`).join('');
}

export function summariseDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const counts = ['error', 'warning'].flatMap((severity) => {
    const count = diagnostics.filter((each) => each.severity === severity).length;
    return count === 0 ? [] : `${count} ${severity}${count === 1 ? '' : 's'}`;
  });
  return counts.join(', ') || 'no problems';
}
