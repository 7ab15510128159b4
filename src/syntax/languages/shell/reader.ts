// This module extracts the comments, strings and statements from a parsed shell script.

import type { SyntaxNode } from 'unbash';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { type Doubt, type Form, nested, type Reader, type Tokens } from '../../code/reader.js';
import { definitionsIn } from './definitions.js';
import { endOfHereDoc, extentsIn } from './extents.js';
import type { Script } from './parse.js';

const quotedNodeTypes = new Set(['SingleQuoted', 'DoubleQuoted', 'AnsiCQuoted', 'LocaleString']);
const wordNodeTypes = new Set([
  'Word',
  'Assignment',
  'ArithmeticCommand',
  'ArithmeticWord',
  'HereDocDelimiter',
]);
/** These nodes can contain comments even though they are inside a word, as `$(…)` and array values are. */
const codeNodeTypes = new Set(['Script', 'ArrayValue']);

/**
 * Find a script's comments, which the parser discards. A comment starts at each `#` that is outside all words
 * and here-documents.
 */
function commentsIn({ text, nodes }: Script): Span[] {
  const isInWord = new Uint8Array(text.length);
  for (const node of nodes) {
    if (wordNodeTypes.has(node.type)) isInWord.fill(1, node.pos, node.end);
    else if (node.type === 'HereDoc') isInWord.fill(1, node.body.pos, endOfHereDoc(node));
    else if (codeNodeTypes.has(node.type) && node !== nodes[0]) isInWord.fill(0, node.pos, node.end);
  }
  const comments: Span[] = [];
  for (let start = text.indexOf('#'); start >= 0; ) {
    const lineEnd = text.indexOf('\n', start);
    let end = start + 1;
    // A comment ends at the end of its line, or at the closing backquote if it is inside backquotes.
    while (!isInWord[start] && end < (lineEnd < 0 ? text.length : lineEnd) && !isInWord[end]) end++;
    if (!isInWord[start]) comments.push({ start, end });
    start = text.indexOf('#', end);
  }
  return comments;
}

function stringOf(node: SyntaxNode): Span[] {
  if (quotedNodeTypes.has(node.type)) return [{ start: node.pos, end: node.end }];
  // Start a here-document at the newline before its text, so that its first line counts as inside the string.
  return node.type === 'HereDoc' ? [{ start: node.body.pos - 1, end: endOfHereDoc(node) }] : [];
}

function tokensIn(script: Script): Tokens {
  const unclosed = script.nodes.flatMap((node): Doubt[] =>
    node.type === 'HereDoc' && !node.closing
      ? [{ start: node.pos, end: node.body.end, cause: 'a here-document is never closed' }]
      : [],
  );
  const byStart = (a: Span, b: Span): number => a.start - b.start;
  return {
    comments: commentsIn(script),
    strings: script.nodes.flatMap(stringOf).sort(byStart),
    doubts: [...script.doubts, ...unclosed].sort(byStart),
  };
}

function formsIn(script: Script): Form[] {
  const extentOf = extentsIn(script);
  const isForm = (node: SyntaxNode): boolean =>
    node.type === 'Statement' || node.type === 'CaseItem' || script.parents.get(node)?.type === 'ArrayValue';
  return nested(script.nodes.filter(isForm).map((node) => ({ ...extentOf(node), children: [] })));
}

export const shellReader = (scriptOf: (source: Source) => Script): Reader => ({
  isExact: true,
  hasNames: true,
  tokens: (source) => tokensIn(scriptOf(source)),
  forms: (source) => formsIn(scriptOf(source)),
  definitions: (source) => definitionsIn(scriptOf(source)),
});
