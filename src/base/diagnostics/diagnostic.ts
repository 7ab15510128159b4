export type Severity = 'error' | 'warning';

/** Every code there is. They are public: add to them, never rename one. */
export const severities = {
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

export type Code = keyof typeof severities;

/** How to mend the problem's line. Only a `directive` is certain, so only that is applied by `check --fix`. */
export type Fix =
  /** The whole directive as it should be. */
  | { kind: 'directive'; text: string }
  /** `name`: as they are written. `file`: as absolute paths. */
  | { kind: 'name' | 'file'; wrong: string; right: string }
  /** The line of its source that a search probably meant. */
  | { kind: 'search'; line: number };

/** What to do about a problem, in words and as data. */
export interface Advice {
  hint?: string;
  fix?: Fix;
}

/** What is wrong, without where. */
export interface Problem extends Advice {
  code: Code;
  message: string;
  /** A unified diff: from an output to what it should be, or from what a directive showed to what it would show. */
  diff?: string;
  /** Where it is not the code's usual one. */
  severity?: Severity;
}

/** Where something is wrong. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** The column after the last character at fault. */
  endColumn?: number;
  /** The text of the line. */
  excerpt?: string;
}

/** As the library and the JSON give it. */
export interface Diagnostic extends Omit<Problem, 'fix'>, Place {
  severity: Severity;
}

/** A diagnostic that still has its fix. */
export type Finding = Diagnostic & Advice;

/** A line of text that knows where it came from. */
export interface Line {
  text: string;
  file: string;
  number: number;
  /** The line as the file has it, for messages. `text` may be a part of it, or moved. */
  written?: string;
}

/** Offsets into a line; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export function at({ file, number, text, written = text }: Line, span?: Span): Place {
  const { start, end } = span ?? { start: Math.max(0, written.search(/\S/)), end: written.trimEnd().length };
  return { file, line: number, column: start + 1, endColumn: end + 1, excerpt: written };
}

export function atFile(file: string, line = 1): Place {
  return { file, line, column: 1 };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}
