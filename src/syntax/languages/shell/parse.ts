// Parses a shell script. The parser stops at its first error, so that line is set aside as a doubt, and it is run again.

import { forEachChild, type ParsedScript, type ParseError, parse, type SyntaxNode } from 'unbash';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import { lineAtOffset, offsetOfLine, type Source } from '../../../base/files/source.js';
import { BeyondParser, type Doubt } from '../../code/reader.js';
import { inBashSpelling, isAboutEmptyBody, misreadOpening, withClosedGroups } from './zsh.js';

export interface Script {
  /** The text that was parsed, which has the offsets of the source's. */
  text: string;
  /** Each node before those inside it. */
  nodes: SyntaxNode[];
  parents: ReadonlyMap<SyntaxNode, SyntaxNode>;
  doubts: Doubt[];
}

/** Each error costs a parse. A file with more of them than this is no shell script. */
const mostParses = 1000;

function flattened(root: ParsedScript): Pick<Script, 'nodes' | 'parents'> {
  const nodes: SyntaxNode[] = [];
  const parents = new Map<SyntaxNode, SyntaxNode>();
  const waiting: SyntaxNode[] = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const parent = node;
    const children: SyntaxNode[] = [];
    nodes.push(node);
    // Backquotes with escapes in them have a text of their own, to which their offsets refer.
    forEachChild(node, (child) => {
      if (child.type !== 'Script' || child.source === undefined) children.push(child);
    });
    for (const child of children.reverse()) {
      parents.set(child, parent);
      waiting.push(child);
    }
  }
  return { nodes, parents };
}

type Dialect = 'bash' | 'zsh';

function firstError(
  root: ParsedScript,
  { text, nodes }: Omit<Script, 'doubts'>,
  dialect: Dialect,
): ParseError | undefined {
  const reported = (root.errors ?? []).filter(
    ({ message }) => dialect === 'bash' || !isAboutEmptyBody(message),
  );
  const opening = dialect === 'zsh' ? misreadOpening(nodes) : undefined;
  const misread = opening === undefined ? [] : [{ pos: opening, message: "unexpected token '{'" }];
  const [error] = [...reported, ...misread].sort((a, b) => a.pos - b.pos);
  // An error at the end of the text is a construct left open, which the last statement holds.
  return error && error.pos >= text.trimEnd().length
    ? { ...error, pos: root.commands.at(-1)?.pos ?? 0 }
    : error;
}

/** By how a line ends, the shortest code that opens the same kind of block. */
const openings: [ending: RegExp, code: string][] = [
  [/^\}.*\s\{$/, '} && {'],
  [/\s\{$/, '{'],
  [/^(?:for|while|until|select)\b.*;\s*do$/, 'for _;do'],
  [/^if\b.*;\s*then$/, 'if _;then'],
];

/** What stands in the place of a line of code: a statement that opens the same block, or else one word. */
function standIn(code: string): string {
  const opening = openings.find(([ending]) => ending.test(code))?.[1].padEnd(code.length);
  return opening?.length === code.length && opening.trim() !== code ? opening : '_'.repeat(code.length);
}

const setAside = (line: string): string => line.replace(/\S(?:.*\S)?/s, standIn);

/** The last line up to an error that still has code. An error may be seen only on a later line than its cause. */
function lineToBlame(source: Source, text: string, { pos }: ParseError): Span {
  const lineAt = (number: number): Span => {
    const start = offsetOfLine(source, number);
    return { start, end: start + (source.lines[number - 1]?.length ?? 0) };
  };
  const hasCode = ({ start, end }: Span): boolean => /[^_\s]/.test(text.slice(start, end));
  let number = lineAtOffset(source, pos);
  while (number > 1 && !hasCode(lineAt(number))) number--;
  return lineAt(number);
}

export function parseScript(source: Source, dialect: Dialect): Script {
  const doubts: Doubt[] = [];
  let { text } = source;
  for (let count = 0; count < mostParses; count++) {
    const root = parse(text);
    const tree = { text, ...flattened(root) };
    const error = firstError(root, tree, dialect);
    if (error?.message.includes('nesting depth'))
      throw new BeyondParser(source, 'is nested too deeply for its parser');
    if (dialect === 'zsh') text = withClosedGroups(text, tree.nodes);
    if (text !== tree.text) continue;
    if (!error) return { ...tree, doubts: doubts.sort((a, b) => a.start - b.start) };

    const { start, end } = lineToBlame(source, text, error);
    const line = text.slice(start, end);
    const respelled = dialect === 'zsh' ? inBashSpelling(line) : undefined;
    if (respelled === undefined) doubts.push({ start, end, cause: `the parser reports: ${error.message}` });
    text = text.slice(0, start) + (respelled ?? setAside(line)) + text.slice(end);
  }
  throw new BeyondParser(source, 'has too many syntax errors for its parser');
}

/** The nodes around a node, from the nearest out. */
export function ancestorsOf(node: SyntaxNode, { parents }: Script): SyntaxNode[] {
  const ancestors: SyntaxNode[] = [];
  for (let parent = parents.get(node); parent; parent = parents.get(parent)) ancestors.push(parent);
  return ancestors;
}
