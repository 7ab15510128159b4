// This module defines the input and output types of the editor features. As everywhere in the pipeline, lines
// count from 1, and offsets are in UTF-16 code units.
import { at, type Diagnostic, type Line, type Place, type Span } from '../../base/diagnostics/diagnostic.js';
import type { Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';

export interface Cursor {
  project: Project;
  source: Source;
  line: number;
  offset: number;
}

/** A `TextReplacement` replaces a part of one line with `text`. */
export interface Change {
  place: Place;
  text: string;
}

export interface Action {
  title: string;
  changes: Change[];
  /** If the action is a quick fix, this is the diagnostic that it fixes. */
  mends?: Diagnostic;
  isCertain?: boolean;
}

/**
 * A `RefusedRequestError` is thrown for a valid request that cannot be carried out. The editor shows its
 * message to the user.
 */
export class Refusal extends Error {}

export function change(line: Line, span: Span, text: string): Change {
  return { place: at(line, span), text };
}

export function linesBefore(line: Line, lines: string[]): Change {
  return change(line, { start: 0, end: 0 }, `${lines.join('\n')}\n`);
}

/** Insert lines after the given line. This also works on a last line that has no line end. */
export function linesAfter(line: Line, lines: string[]): Change {
  const end = line.text.length;
  return change(line, { start: end, end }, `\n${lines.join('\n')}`);
}
