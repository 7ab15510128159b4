// This module finds where a shell syntax node starts and ends, including its here-documents.

import type { HereDoc, SyntaxNode } from 'unbash';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { type ParsedShellScript, shellAncestorsOf } from './parse.js';

export const endOfHereDoc = ({ closing, body }: HereDoc): number => closing?.end ?? body.end;

/**
 * Create a function that returns a node's span including its here-documents. The parser's own span may leave
 * them out, because their text comes after the line on which the node ends.
 */
export function createSpanFinderWithHereDocs(script: ParsedShellScript): (node: SyntaxNode) => TextSpan {
  const ends = new Map<SyntaxNode, number>();
  for (const node of script.nodes) {
    if (node.type !== 'HereDoc') continue;
    const end = endOfHereDoc(node);
    for (const outer of shellAncestorsOf(node, script))
      ends.set(outer, Math.max(end, ends.get(outer) ?? outer.end));
  }
  return (node) => ({ start: node.pos, end: ends.get(node) ?? node.end });
}
