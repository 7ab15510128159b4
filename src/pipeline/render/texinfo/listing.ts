// Code blocks, and the index entries that lead into them.
import { orNothing } from '../../../base/diagnostics/or-nothing.js';

import { lineAtOffset } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/facts.js';
import { codeSnippet } from '../../../syntax/code/outline.js';

import { type Block, type CodeBlock, originLabel } from '../../export/tree.js';
import { numberedLines } from '../fixed-width.js';
import { environment, escapeCode, escapeText, markupOrText } from './escape.js';
import type { TexinfoJob } from './nodes.js';

export type IndexEntry = Block & { type: 'index-entry' };

export function indexEntry({ index, term }: IndexEntry): string {
  // Info's reader would take such a colon for the end of the term.
  const readable = term.replace(/:+(?=[:,.;()\s]|$)/g, '').trim();
  return (
    readable && `@${index.charAt(0)}index ${markupOrText(readable, index === 'cp' ? escapeText : escapeCode)}`
  );
}

/** Each entry goes before the line that defines its term, so that Info's index leads to that very line. */
export function listing(block: CodeBlock, job: TexinfoJob, entries: readonly IndexEntry[] = []): string {
  const { text, language = '', origin } = block;
  const shown = numberedLines(block).map(escapeCode);
  const code = codeSnippet(text, language);
  const defined = (entries.length > 0 && orNothing(() => definitionsOf(code))) || [];
  for (const entry of entries.toReversed()) {
    const definition = defined.find(({ name, role }) => name === entry.term && role === 'definition');
    const index = lineAtOffset(code, definition?.form.start ?? 0) - 1;
    shown[index] = `${indexEntry(entry)}\n${shown[index]}`;
  }
  const example = environment(language.includes('lisp') ? 'lisp' : 'example', shown.join('\n'));
  return origin && job.page.showsSourceLinks
    ? `${example}\n@noindent\n@file{${escapeCode(originLabel(origin))}}`
    : example;
}
