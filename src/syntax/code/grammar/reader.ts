// Reads a source by its tree-sitter grammar.
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { type Fault, type Form, nested, type Reader, type Tokens } from '../reader.js';
import { definitionsIn } from './definitions.js';
import { formOf } from './extent.js';
import type { Grammar } from './grammars.js';
import { pluginsIn } from './neovim.js';
import { type Node, readTree } from './runtime.js';

const spanOf = ({ startIndex, endIndex }: Node): Span => ({ start: startIndex, end: endIndex });

function faultsIn(root: Node): Fault[] {
  const faults: Fault[] = [];
  const waiting = root.hasError ? [root] : [];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const inner = node.isError ? [] : node.children.filter((child) => child.hasError || child.isMissing);
    const cause = node.isMissing ? `the grammar expects "${node.type}"` : 'the grammar finds a syntax error';
    if (inner.length === 0) faults.push({ ...spanOf(node), cause });
    for (const child of inner.reverse()) waiting.push(child);
  }
  return faults;
}

function tokensIn(root: Node, { text }: Source, grammar: Grammar): Tokens {
  const tokens: Tokens = { comments: [], strings: [], faults: faultsIn(root) };
  for (const node of root.descendantsOfType([...grammar.comments, ...grammar.strings])) {
    const span = spanOf(node);
    // `string` is a keyword too. Some comments take their line end in.
    if (!node.isNamed) continue;
    if (text[span.end - 1] === '\n') span.end--;
    (grammar.comments.includes(node.type) ? tokens.comments : tokens.strings).push(span);
  }
  return tokens;
}

function formsIn(root: Node, source: Source, grammar: Grammar): Form[] {
  const { lists, comments, decorators = [], trailers = [] } = grammar;
  const others = new Set([...comments, ...decorators, ...trailers]);
  const nodes = root
    .descendantsOfType(lists)
    .flatMap((list) => list.namedChildren.filter(({ type }) => !others.has(type)));
  const unread = root.hasError ? root.descendantsOfType('ERROR') : [];
  const unique = new Map([...unread, ...nodes].map((node) => [node.id, node]));
  return nested(
    [...unique.values()].map((node) => formOf(node, source, grammar)).filter(({ start, end }) => start < end),
  );
}

export function grammarReader(grammar: Grammar): Reader {
  return {
    hasNames: true,
    tokens: (source) => readTree(source, grammar, (root) => tokensIn(root, source, grammar)),
    forms: (source) => readTree(source, grammar, (root) => formsIn(root, source, grammar)),
    definitions: (source) =>
      readTree(source, grammar, (root, query) => {
        const plugins = grammar.name === 'lua' ? pluginsIn(root) : [];
        const defined = definitionsIn(query().matches(root), source, grammar);
        return [...defined, ...plugins].sort((a, b) => a.form.start - b.form.start);
      }),
  };
}
