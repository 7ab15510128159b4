export type Severity = 'error' | 'warning';

/**
 * This table lists every diagnostic code with its default severity. The codes are public, so you may add a code
 * but must never rename one.
 */
export const severityByCode = {
  'bad-config': 'error',
  'bad-directive': 'error',
  'bad-encoding': 'error',
  'bad-header': 'error',
  'cannot-convert': 'error',
  cycle: 'error',
  'git-failed': 'error',
  'ignored-file': 'error',
  'limit-exceeded': 'error',
  'line-drift': 'error',
  'line-range': 'error',
  'low-coverage': 'error',
  'missing-begin': 'error',
  'missing-end': 'error',
  'missing-file': 'error',
  'needs-evaluation': 'error',
  'outside-root': 'error',
  'reversed-markers': 'error',
  'stale-output': 'error',
  'unreadable-file': 'error',
  'unsafe-output': 'error',
  'write-failed': 'error',
  'ambiguous-match': 'warning',
  'broken-link': 'warning',
  'dropped-file': 'warning',
  'edited-output': 'warning',
  'empty-region': 'warning',
  'ignored-output': 'warning',
  'large-output': 'warning',
  'lost-comments': 'warning',
  'not-checked': 'warning',
  'not-evaluated': 'warning',
  'partial-match': 'warning',
  'partly-converted': 'warning',
  'replaced-file': 'warning',
  'stale-mention': 'warning',
  'unclosed-block': 'warning',
  'undefined-name': 'warning',
  'unpaired-marker': 'warning',
  'unsafe-content': 'warning',
  'unshown-file': 'warning',
  unsupported: 'warning',
  'unused-marker': 'warning',
} as const satisfies Record<string, Severity>;

export type DiagnosticCode = keyof typeof severityByCode;

/**
 * A `Fix` describes how to correct the line that has a problem. `check --fix` applies only fixes of the kind
 * `directive`, because the other kinds are guesses.
 */
export type Fix =
  /** A `directive` fix holds the corrected text of the whole directive. */
  | { kind: 'directive'; text: string }
  /**
   * A `name` fix replaces a misspelt name: `wrong` and `right` are the names as written in the text. A `file`
   * fix replaces a wrong file: `wrong` and `right` are absolute paths.
   */
  | { kind: 'name' | 'file'; wrong: string; right: string }
  /**
   * A `search` fix suggests a better target for a directive's search text. It is offered when the search
   * matches nothing, or matches only part of a longer name. `line` is the number of the suggested line.
   */
  | { kind: 'search'; line: number };

/** `HintAndFix` says how to solve a problem: `hint` is a sentence for the user, and `fix` is data for tools. */
export interface HintAndFix {
  hint?: string;
  fix?: Fix;
}

/** A `Problem` describes what is wrong. It has no file or line until it is added to a report. */
export interface Problem extends HintAndFix {
  code: DiagnosticCode;
  message: string;
  /**
   * `diff` is a unified diff to show with the message. For example, it shows what a build would change in an
   * outdated output.
   */
  diff?: string;
  /** Set `severity` only to override the default severity of the diagnostic code. */
  severity?: Severity;
}

/**
 * A `DiagnosticPlace` is the position in a file that a diagnostic points to. Lines and columns count from 1.
 */
export interface DiagnosticPlace {
  file: string;
  line: number;
  column: number;
  /** The end column is the column just after the last character of the faulty text. */
  endColumn?: number;
  /** The excerpt is the full text of the line that has the problem. */
  excerpt?: string;
}

/** A `Diagnostic` is a problem with its position, as the library returns it and the JSON reporter prints it. */
export interface Diagnostic extends Omit<Problem, 'fix'>, DiagnosticPlace {
  severity: Severity;
}

/**
 * A `DiagnosticWithFix` is the internal form of a diagnostic. It includes the `fix` that the public type omits.
 */
export type DiagnosticWithFix = Diagnostic & HintAndFix;

/** A `SourceLine` is a line of text together with the file and the line number that it came from. */
export interface SourceLine {
  text: string;
  file: string;
  number: number;
  /**
   * `written` holds the whole line exactly as it is in the file, for use in messages. It differs from `text`
   * when `text` is only a part of the line or has been shifted.
   */
  written?: string;
}

/** A `TextSpan` is a range of character offsets in a line or a longer text. The `end` offset is exclusive. */
export interface TextSpan {
  start: number;
  end: number;
}

/**
 * Return the diagnostic position of a span in a line. The default span is the line without its outer
 * whitespace.
 */
export function diagnosticPlaceInLine(
  { file, number, text, written = text }: SourceLine,
  span?: TextSpan,
): DiagnosticPlace {
  const { start, end } = span ?? { start: Math.max(0, written.search(/\S/)), end: written.trimEnd().length };
  return { file, line: number, column: start + 1, endColumn: end + 1, excerpt: written };
}

export function diagnosticPlaceAtLineStart(file: string, line = 1): DiagnosticPlace {
  return { file, line, column: 1 };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}
