// The input and output types of the editor features. Lines count from 1 and offsets in UTF-16 units, as everywhere in the pipeline.
import { at, type Diagnostic, type Line, type Place, type Span } from '../../base/diagnostics/diagnostic.js';
import type { Source } from '../../base/files/source.js';
import type { Project } from '../../pipeline/project/project.js';

export interface Cursor {
  project: Project;
  source: Source;
  line: number;
  offset: number;
}

/** Puts `text` in the place of a part of one line. */
export interface Change {
  place: Place;
  text: string;
}

export interface Action {
  title: string;
  changes: Change[];
  /** The problem that it mends, if it is a quick fix. */
  mends?: Diagnostic;
  isCertain?: boolean;
}

/** A request that is understood and cannot be met. The user reads its message. */
export class Refusal extends Error {}

export function change(line: Line, span: Span, text: string): Change {
  return { place: at(line, span), text };
}

export function linesBefore(line: Line, lines: string[]): Change {
  return change(line, { start: 0, end: 0 }, `${lines.join('\n')}\n`);
}

/** Works on a last line that has no line end, too. */
export function linesAfter(line: Line, lines: string[]): Change {
  const end = line.text.length;
  return change(line, { start: end, end }, `\n${lines.join('\n')}`);
}
