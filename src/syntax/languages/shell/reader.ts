// This module extracts the comments, strings and statements from a parsed shell script.

import type { SyntaxNode } from 'unbash';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import {
  buildFormTree,
  type CodeReader,
  type CommentsAndStrings,
  type Doubt,
  type Form,
} from '../../code/reader.js';
import { findShellDefinitions } from './definitions.js';
import { createSpanFinderWithHereDocs, endOfHereDoc } from './extents.js';
import type { ParsedShellScript } from './parse.js';

const quotedNodeTypes = new Set(['SingleQuoted', 'DoubleQuoted', 'AnsiCQuoted', 'LocaleString']);
const wordNodeTypes = new Set([
  'Word',
  'Assignment',
  'ArithmeticCommand',
  'ArithmeticWord',
  'HereDocDelimiter',
]);
/**
 * A `#` inside a shell word does not normally start a comment. These node types are the exceptions: the code in
 * `$(…)`, and the items of an array, as in `a=( … )`.
 */
const codeNodeTypes = new Set(['Script', 'ArrayValue']);

/**
 * Find a script's comments, which the parser discards. A comment starts at each `#` that is outside all words
 * and here-documents.
 */
function commentsIn({ text, nodes }: ParsedShellScript): TextSpan[] {
  const isInWord = new Uint8Array(text.length);
  for (const node of nodes) {
    if (wordNodeTypes.has(node.type)) isInWord.fill(1, node.pos, node.end);
    else if (node.type === 'HereDoc') isInWord.fill(1, node.body.pos, endOfHereDoc(node));
    else if (codeNodeTypes.has(node.type) && node !== nodes[0]) isInWord.fill(0, node.pos, node.end);
  }
  const comments: TextSpan[] = [];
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

function stringOf(node: SyntaxNode): TextSpan[] {
  if (quotedNodeTypes.has(node.type)) return [{ start: node.pos, end: node.end }];
  // Start a here-document at the newline before its text, so that its first line counts as inside the string.
  return node.type === 'HereDoc' ? [{ start: node.body.pos - 1, end: endOfHereDoc(node) }] : [];
}

function tokensIn(script: ParsedShellScript): CommentsAndStrings {
  const unclosed = script.nodes.flatMap((node): Doubt[] =>
    node.type === 'HereDoc' && !node.closing
      ? [{ start: node.pos, end: node.body.end, cause: 'a here-document is never closed' }]
      : [],
  );
  const byStart = (a: TextSpan, b: TextSpan): number => a.start - b.start;
  return {
    comments: commentsIn(script),
    strings: script.nodes.flatMap(stringOf).sort(byStart),
    doubts: [...script.doubts, ...unclosed].sort(byStart),
  };
}

function formsIn(script: ParsedShellScript): Form[] {
  const extentOf = createSpanFinderWithHereDocs(script);
  const isForm = (node: SyntaxNode): boolean =>
    node.type === 'Statement' || node.type === 'CaseItem' || script.parents.get(node)?.type === 'ArrayValue';
  return buildFormTree(script.nodes.filter(isForm).map((node) => ({ ...extentOf(node), children: [] })));
}

export const createShellReader = (scriptOf: (source: Source) => ParsedShellScript): CodeReader => ({
  isExact: true,
  hasNames: true,
  tokens: (source) => tokensIn(scriptOf(source)),
  forms: (source) => formsIn(scriptOf(source)),
  definitions: (source) => findShellDefinitions(scriptOf(source)),
});
