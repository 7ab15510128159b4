// This module defines the input and output types of the editor features. As everywhere in the pipeline, lines
// count from 1, and offsets are in UTF-16 code units.
import {
  type Diagnostic,
  type DiagnosticPlace,
  diagnosticPlaceInLine,
  type SourceLine,
  type TextSpan,
} from '../../base/diagnostics/diagnostic.js';
import type { Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';

export interface EditorCursor {
  project: Project;
  source: Source;
  line: number;
  offset: number;
}

/** A `TextReplacement` replaces a part of one line with `text`. */
export interface TextReplacement {
  place: DiagnosticPlace;
  text: string;
}

export interface EditorCodeAction {
  title: string;
  changes: TextReplacement[];
  /** If the action is a quick fix, this is the diagnostic that it fixes. */
  fixedDiagnostic?: Diagnostic;
  isCertain?: boolean;
}

/**
 * A `RefusedRequestError` is thrown for a valid request that cannot be carried out. The editor shows its
 * message to the user.
 */
export class RefusedRequestError extends Error {}

export function createReplacementForLineSpan(line: SourceLine, span: TextSpan, text: string): TextReplacement {
  return { place: diagnosticPlaceInLine(line, span), text };
}

export function insertLinesBefore(line: SourceLine, lines: string[]): TextReplacement {
  return createReplacementForLineSpan(line, { start: 0, end: 0 }, `${lines.join('\n')}\n`);
}

/** Insert lines after the given line. This also works on a last line that has no line end. */
export function insertLinesAfter(line: SourceLine, lines: string[]): TextReplacement {
  const end = line.text.length;
  return createReplacementForLineSpan(line, { start: end, end }, `\n${lines.join('\n')}`);
}
