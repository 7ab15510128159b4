// This module renders code blocks as Texinfo, along with the index entries that point into them.
import { orNothing } from '../../../base/diagnostics/or-nothing.js';

import { lineAtOffset } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/facts.js';
import { sourceFromSnippet } from '../../../syntax/code/outline.js';

import { type Block, type CodeBlock, originLabel } from '../../export/tree.js';
import { numberedLines } from '../fixed-width.js';
import { escapeTexinfoCode, escapeTexinfoText, escapeUnlessMarkup, wrapInEnvironment } from './escape.js';
import type { TexinfoJob } from './nodes.js';

export type IndexEntryBlock = Block & { type: 'index-entry' };

export function indexEntryTexinfo({ index, term }: IndexEntryBlock): string {
  // Remove a colon that comes last or before a space or punctuation. Info would read it as the end of the term.
  const readable = term.replace(/:+(?=[:,.;()\s]|$)/g, '').trim();
  return (
    readable &&
    `@${index.charAt(0)}index ${escapeUnlessMarkup(readable, index === 'cp' ? escapeTexinfoText : escapeTexinfoCode)}`
  );
}

/**
 * Render a code block. Put each index entry just before the line that defines its term, so that Info's index
 * leads to that exact line.
 */
export function codeBlockTexinfo(
  block: CodeBlock,
  job: TexinfoJob,
  entries: readonly IndexEntryBlock[] = [],
): string {
  const { text, language = '', origin } = block;
  const shown = numberedLines(block).map(escapeTexinfoCode);
  const code = sourceFromSnippet(text, language);
  const defined = (entries.length > 0 && orNothing(() => definitionsOf(code))) || [];
  for (const entry of entries.toReversed()) {
    const definition = defined.find(({ name, role }) => name === entry.term && role === 'definition');
    const index = lineAtOffset(code, definition?.form.start ?? 0) - 1;
    shown[index] = `${indexEntryTexinfo(entry)}\n${shown[index]}`;
  }
  const example = wrapInEnvironment(language.includes('lisp') ? 'lisp' : 'example', shown.join('\n'));
  return origin && job.page.showsSourceLinks
    ? `${example}\n@noindent\n@file{${escapeTexinfoCode(originLabel(origin))}}`
    : example;
}
