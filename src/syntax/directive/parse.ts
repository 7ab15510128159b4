// Tells a directive from other elements, and hands it to the reader for its keyword.
import type { Line, Problem } from '../../base/diagnostics/diagnostic.js';
import type { Element } from '../org/elements.js';
import type { Directive } from './directive.js';
import { parseInclude } from './include.js';
import { parseTransclude } from './transclude.js';

/** Finds a line that looks like a directive, without asking whether it stands in a block. */
export const directiveLine = /^[ \t]*#\+(?:transclude|include):/im;

export function isDirective({ type, name }: Element): boolean {
  return type === 'keyword' && (name === 'transclude' || name === 'include');
}

/** In Markdown, the marks of a quote or an item may stand before a directive. Spans and edits need the whole line. */
function asWritten(line: Line): Line {
  const { text, written = text } = line;
  const hasOnlyMarks = /^[^:#]*#\+/.test(written) && written.endsWith(text.trimStart());
  return hasOnlyMarks ? { ...line, text: written } : line;
}

export function parseDirective({ name, line }: Pick<Element, 'name' | 'line'>): Directive {
  return (name === 'include' ? parseInclude : parseTransclude)(asWritten(line));
}

export const notADirective: Problem = {
  code: 'unsupported',
  message: 'this is published as text: a directive needs a line of its own, and a colon after its name',
};
