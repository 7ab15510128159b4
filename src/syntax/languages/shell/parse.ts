// This module parses a shell script with unbash, which stops at its first error. To recover, the faulty line is
// recorded as a doubt and replaced with a placeholder, and the script is parsed again.

import { forEachChild, type ParsedScript, type ParseError, parse, type SyntaxNode } from 'unbash';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { lineAtOffset, offsetOfLine, type Source } from '../../../base/files/source.js';
import { type Doubt, ParserLimitFailure } from '../../code/reader.js';
import {
  addSemicolonsBeforeClosingBraces,
  findZshBraceMisreadByBash,
  isEmptyBodyError,
  rewriteZshAsBash,
} from './zsh.js';

export interface ParsedShellScript {
  /**
   * `text` is what was actually parsed. Some lines may have been rewritten, but all offsets match the source.
   */
  text: string;
  /** `nodes` lists every syntax node, with each parent before its children. */
  nodes: SyntaxNode[];
  parents: ReadonlyMap<SyntaxNode, SyntaxNode>;
  doubts: Doubt[];
}

/**
 * The script is parsed again after each syntax error, so the number of attempts is limited. A file with more
 * errors than that is unlikely to be a shell script.
 */
const maxParseAttempts = 1000;

function flattenTree(root: ParsedScript): Pick<ParsedShellScript, 'nodes' | 'parents'> {
  const nodes: SyntaxNode[] = [];
  const parents = new Map<SyntaxNode, SyntaxNode>();
  const stack: SyntaxNode[] = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const parent = node;
    const children: SyntaxNode[] = [];
    nodes.push(node);
    // Skip backquoted commands that contain escapes: their offsets refer to an unescaped copy, not to the
    // script.
    forEachChild(node, (child) => {
      if (child.type !== 'Script' || child.source === undefined) children.push(child);
    });
    for (const child of children.reverse()) {
      parents.set(child, parent);
      stack.push(child);
    }
  }
  return { nodes, parents };
}

type Dialect = 'bash' | 'zsh';

function firstError(
  root: ParsedScript,
  { text, nodes }: Omit<ParsedShellScript, 'doubts'>,
  dialect: Dialect,
): ParseError | undefined {
  const reported = (root.errors ?? []).filter(
    ({ message }) => dialect === 'bash' || !isEmptyBodyError(message),
  );
  const opening = dialect === 'zsh' ? findZshBraceMisreadByBash(nodes) : undefined;
  const misread = opening === undefined ? [] : [{ pos: opening, message: "unexpected token '{'" }];
  const [error] = [...reported, ...misread].sort((a, b) => a.pos - b.pos);
  // An error at the end of the text means that a construct was never closed, so blame the last statement.
  return error && error.pos >= text.trimEnd().length
    ? { ...error, pos: root.commands.at(-1)?.pos ?? 0 }
    : error;
}

/**
 * A line that cannot be parsed is replaced with a placeholder. This table gives the placeholders for lines that
 * open a block, such as `if …; then`. These placeholders open a block too, so that the later `fi`, `done` or
 * `}` still parses.
 */
const blockOpeners: [ending: RegExp, code: string][] = [
  [/^\}.*\s\{$/, '} && {'],
  [/\s\{$/, '{'],
  [/^(?:for|while|until|select)\b.*;\s*do$/, 'for _;do'],
  [/^if\b.*;\s*then$/, 'if _;then'],
];

/**
 * Return a placeholder of the same length for a line that cannot be parsed. A line such as `if …; then` becomes
 * `if _;then`, so that it still opens a block. Any other line becomes a run of underscores.
 */
function placeholderFor(code: string): string {
  const opening = blockOpeners.find(([ending]) => ending.test(code))?.[1].padEnd(code.length);
  return opening?.length === code.length && opening.trim() !== code ? opening : '_'.repeat(code.length);
}

const replaceWithPlaceholder = (line: string): string => line.replace(/\S(?:.*\S)?/s, placeholderFor);

/**
 * Choose the line to replace with a placeholder after a syntax error. The parser may report the error below its
 * cause, so search upwards from the error, skipping blank lines and lines that were already replaced.
 */
function lineToBlame(source: Source, text: string, { pos }: ParseError): TextSpan {
  const lineAt = (number: number): TextSpan => {
    const start = offsetOfLine(source, number);
    return { start, end: start + (source.lines[number - 1]?.length ?? 0) };
  };
  const hasCode = ({ start, end }: TextSpan): boolean => /[^_\s]/.test(text.slice(start, end));
  let number = lineAtOffset(source, pos);
  while (number > 1 && !hasCode(lineAt(number))) number--;
  return lineAt(number);
}

export function parseShellScript(source: Source, dialect: Dialect): ParsedShellScript {
  const doubts: Doubt[] = [];
  let { text } = source;
  for (let count = 0; count < maxParseAttempts; count++) {
    const root = parse(text);
    const tree = { text, ...flattenTree(root) };
    const error = firstError(root, tree, dialect);
    if (error?.message.includes('nesting depth'))
      throw new ParserLimitFailure(source, 'is nested too deeply for its parser');
    if (dialect === 'zsh') text = addSemicolonsBeforeClosingBraces(text, tree.nodes);
    if (text !== tree.text) continue;
    if (!error) return { ...tree, doubts: doubts.sort((a, b) => a.start - b.start) };

    const { start, end } = lineToBlame(source, text, error);
    const line = text.slice(start, end);
    const respelled = dialect === 'zsh' ? rewriteZshAsBash(line) : undefined;
    if (respelled === undefined) doubts.push({ start, end, cause: `the parser reports: ${error.message}` });
    text = text.slice(0, start) + (respelled ?? replaceWithPlaceholder(line)) + text.slice(end);
  }
  throw new ParserLimitFailure(source, 'has too many syntax errors for its parser');
}

/** Return a node's ancestors, starting with its parent. */
export function shellAncestorsOf(node: SyntaxNode, { parents }: ParsedShellScript): SyntaxNode[] {
  const ancestors: SyntaxNode[] = [];
  for (let parent = parents.get(node); parent; parent = parents.get(parent)) ancestors.push(parent);
  return ancestors;
}
