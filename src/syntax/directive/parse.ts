// This module recognises directives among Org elements, and passes each to the parser for its keyword.
import type { Problem, SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { OrgElement } from '../org/elements.js';
import type { Directive } from './directive.js';
import { parseInclude } from './include.js';
import { parseTransclude } from './transclude.js';

/** This pattern matches any line that looks like a directive, even inside a block, where it has no effect. */
export const directiveLinePattern = /^[ \t]*#\+(?:transclude|include):/im;

export function isDirective({ type, name }: OrgElement): boolean {
  return type === 'keyword' && (name === 'transclude' || name === 'include');
}

/**
 * In Markdown, a directive may follow quote or list markers such as `> `. The Org parser is given spaces in
 * their place. Restore the markers, because diagnostics and edits must match the line as it is written.
 */
function withMarkdownPrefix(line: SourceLine): SourceLine {
  const { text, written = text } = line;
  const hasOnlyMarks = /^[^:#]*#\+/.test(written) && written.endsWith(text.trimStart());
  return hasOnlyMarks ? { ...line, text: written } : line;
}

export function parseDirective({ name, line }: Pick<OrgElement, 'name' | 'line'>): Directive {
  return (name === 'include' ? parseInclude : parseTransclude)(withMarkdownPrefix(line));
}

export const malformedDirectiveProblem: Problem = {
  code: 'unsupported',
  message: 'this is published as text: a directive needs a line of its own, and a colon after its name',
};
