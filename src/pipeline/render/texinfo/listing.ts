// This module renders code blocks as Texinfo, along with the index entries that point into them.
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';

import { lineAtOffset } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/facts.js';
import { sourceFromSnippet } from '../../../syntax/code/outline.js';

import { type Block, type CodeBlock, formatFileAndLineLabel } from '../../export/tree.js';
import { codeLinesWithLineNumbers } from '../fixed-width.js';
import { escapeTexinfoCode, escapeUnlessTexinfoMarkup, wrapInTexinfoEnvironment } from './escape.js';
import type { TexinfoRenderJob } from './nodes.js';

export type TexinfoIndexEntry = Block & { type: 'index-entry' };

/**
 * This pattern matches the colons that Info would read as the end of an index term: a final colon, or one
 * before a space or punctuation.
 */
const colonEndingTerm = /:(?=[:,.;()\s]|$)/g;

/**
 * Info cuts an index term short at a colon, so put quotation marks around the colon. If the colon is last, as
 * in `M-:`, quote the whole term so that a search still finds it. `@samp` would not work, because makeinfo
 * omits its quotation marks in an index.
 */
function quoteColons(texinfo: string): string {
  const isLast = texinfo.endsWith(':');
  const quoted = texinfo.replace(colonEndingTerm, (colon, offset: number) =>
    offset === texinfo.length - 1 ? colon : '‘:’',
  );
  return isLast ? `‘${quoted}’` : quoted;
}

export function renderTexinfoIndexEntry({ index, term }: TexinfoIndexEntry): string {
  // In the concept index (`cp`), a colon is only punctuation and can be dropped. In the indices of keys and
  // names, it is part of the term.
  const texinfo =
    index === 'cp'
      ? escapeUnlessTexinfoMarkup(term.replace(colonEndingTerm, '').trim())
      : quoteColons(escapeUnlessTexinfoMarkup(term.trim(), escapeTexinfoCode));
  return texinfo && `@${index.charAt(0)}index ${texinfo}`;
}

/**
 * Render a code block. Put each index entry just before the line that defines its term, so that Info's index
 * leads to that exact line.
 */
export function renderCodeBlockAsTexinfo(
  block: CodeBlock,
  job: TexinfoRenderJob,
  entries: readonly TexinfoIndexEntry[] = [],
): string {
  const { text, language = '', origin } = block;
  const shown = codeLinesWithLineNumbers(block).map(escapeTexinfoCode);
  const code = sourceFromSnippet(text, language);
  const defined = (entries.length > 0 && undefinedOnExpectedError(() => definitionsOf(code))) || [];
  for (const entry of entries.toReversed()) {
    const definition = defined.find(({ name, role }) => name === entry.term && role === 'definition');
    const index = lineAtOffset(code, definition?.form.start ?? 0) - 1;
    shown[index] = `${renderTexinfoIndexEntry(entry)}\n${shown[index]}`;
  }
  const example = wrapInTexinfoEnvironment(language.includes('lisp') ? 'lisp' : 'example', shown.join('\n'));
  return origin && job.page.showsSourceLinks
    ? `${example}\n@noindent\n@file{${escapeTexinfoCode(formatFileAndLineLabel(origin))}}`
    : example;
}
