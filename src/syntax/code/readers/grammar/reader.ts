// This module implements a code reader on top of a tree-sitter grammar.

import type { TextSpan } from '../../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../../base/files/source.js';
import type { Definition } from '../../reader.js';
import {
  buildFormTree,
  type CodeReader,
  type CommentsAndStrings,
  type Doubt,
  type Form,
} from '../../reader.js';
import { definitionsFromQueryMatches, rejectUnknownQueryCaptures } from './definitions.js';
import { formOfNode } from './extent.js';
import type { Grammar } from './grammar.js';
import { definitionQueryOf, type TreeSitterNode, withSyntaxTree } from './runtime.js';

const spanOf = ({ startIndex, endIndex }: TreeSitterNode): TextSpan => ({ start: startIndex, end: endIndex });

function doubtsIn(root: TreeSitterNode): Doubt[] {
  const doubts: Doubt[] = [];
  const waiting = root.hasError ? [root] : [];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const inner = node.isError ? [] : node.children.filter((child) => child.hasError || child.isMissing);
    const cause = node.isMissing ? `the grammar expects "${node.type}"` : 'the grammar finds a syntax error';
    if (inner.length === 0) doubts.push({ ...spanOf(node), cause });
    for (const child of inner.reverse()) waiting.push(child);
  }
  return doubts;
}

function tokensIn(root: TreeSitterNode, { text }: Source, grammar: Grammar): CommentsAndStrings {
  const tokens: CommentsAndStrings = { comments: [], strings: [], doubts: doubtsIn(root) };
  for (const node of root.descendantsOfType([...grammar.comments, ...grammar.strings])) {
    const span = spanOf(node);
    // Skip anonymous nodes, because an anonymous node of type `string` is the keyword `string`, not a literal.
    if (!node.isNamed) continue;
    // Some comment nodes include their final newline, so trim it.
    if (text[span.end - 1] === '\n') span.end--;
    const isInString = (): boolean =>
      span.start < (tokens.strings.at(-1)?.end ?? 0) && grammar.strings.includes(node.parent?.type ?? '');
    if (!grammar.comments.includes(node.type)) tokens.strings.push(span);
    else if (!isInString()) tokens.comments.push(span);
    // The parser sometimes wrongly finds a comment inside a string. If that comment includes a line break, it
    // has swallowed the string's closing quote, so record a doubt.
    else if (node.text.includes('\n'))
      tokens.doubts.push({ ...span, cause: 'the grammar takes a part of a string for a comment' });
  }
  tokens.doubts.sort((a, b) => a.start - b.start);
  return tokens;
}

function formsIn(root: TreeSitterNode, source: Source, grammar: Grammar): Form[] {
  const { lists, comments, decorators = [], trailers = [] } = grammar;
  const nonFormTypes = new Set([...comments, ...decorators, ...trailers]);
  const nodes = root
    .descendantsOfType(lists)
    .flatMap((list) => list.namedChildren.filter(({ type }) => !nonFormTypes.has(type)));
  const errorNodes = root.hasError ? root.descendantsOfType('ERROR') : [];
  const unique = new Map([...errorNodes, ...nodes].map((node) => [node.id, node]));
  return buildFormTree(
    [...unique.values()]
      .map((node) => formOfNode(node, source, grammar))
      .filter(({ start, end }) => start < end),
  );
}

/**
 * Throw an error if a `Grammar` lists a node type that tree-sitter does not know, which is most likely a
 * misspelling.
 */
function checkNodeTypes(grammar: Grammar, { types }: TreeSitterNode['tree']['language']): void {
  const { comments, strings, lists, wrappers, decorators, trailers, sections, dottedNames } = grammar;
  const unknown = [comments, strings, lists, wrappers, decorators, trailers, sections, dottedNames]
    .flat()
    .find((type) => type !== undefined && !types.includes(type));
  if (unknown) throw new Error(`the grammar ${grammar.name} has no node of the type ${unknown}`);
}

function allDefinitionsIn(root: TreeSitterNode, source: Source, grammar: Grammar): Definition[] {
  const query = definitionQueryOf(grammar);
  rejectUnknownQueryCaptures(query.captureNames);
  checkNodeTypes(grammar, root.tree.language);
  const queried = definitionsFromQueryMatches(query.matches(root), source, grammar);
  return [...queried, ...(grammar.moreDefinitions?.(root) ?? [])].sort((a, b) => a.form.start - b.form.start);
}

/**
 * Create a reader from a grammar. For a language with several grammars, pass a function that chooses one for
 * each source.
 */
export function createGrammarReader(choose: Grammar | ((source: Source) => Grammar)): CodeReader {
  const withTree =
    <T>(read: (root: TreeSitterNode, source: Source, grammar: Grammar) => T) =>
    (source: Source): T => {
      const grammar = typeof choose === 'function' ? choose(source) : choose;
      return withSyntaxTree(source, grammar, (root) => read(root, source, grammar));
    };
  return {
    isExact: true,
    hasNames: true,
    tokens: withTree(tokensIn),
    forms: withTree(formsIn),
    definitions: withTree(allDefinitionsIn),
  };
}
