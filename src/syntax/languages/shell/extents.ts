// Where a piece of shell code starts and ends.

import type { HereDoc, SyntaxNode } from 'unbash';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import { ancestorsOf, type Script } from './parse.js';

export const endOfHereDoc = ({ closing, body }: HereDoc): number => closing?.end ?? body.end;

/** Gives a node's extent with its here-documents, whose text stands after the line that the node ends on. */
export function extentsIn(script: Script): (node: SyntaxNode) => Span {
  const ends = new Map<SyntaxNode, number>();
  for (const node of script.nodes) {
    if (node.type !== 'HereDoc') continue;
    const end = endOfHereDoc(node);
    for (const outer of ancestorsOf(node, script)) ends.set(outer, Math.max(end, ends.get(outer) ?? outer.end));
  }
  return (node) => ({ start: node.pos, end: ends.get(node) ?? node.end });
}
