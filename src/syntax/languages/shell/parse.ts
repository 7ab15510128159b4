// Parses a shell script. The parser stops at its first error, so that line is set aside as a doubt, and it is run again.

import { forEachChild, type ParsedScript, parse, type SyntaxNode } from 'unbash';
import { lineAtOffset, offsetOfLine, type Source } from '../../../base/files/source.js';
import { BeyondParser, type Doubt } from '../../code/reader.js';
import { inBashSpelling, withClosedGroups } from './zsh.js';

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

/** Where the first error is. One at the end of the text is a construct left open, which the last statement holds. */
function firstError(
  { errors = [], commands }: ParsedScript,
  text: string,
): { at: number; message: string } | undefined {
  const [error] = errors.toSorted((a, b) => a.pos - b.pos);
  if (!error) return undefined;
  const isAtEnd = error.pos >= text.trimEnd().length;
  return { at: isAtEnd ? (commands.at(-1)?.pos ?? 0) : error.pos, message: error.message };
}

/** One word in the place of a line, so that it is still a statement. */
const setAside = (line: string): string => line.replace(/\S(?:.*\S)?/s, (code) => '_'.repeat(code.length));

export function parseScript(source: Source, dialect: 'bash' | 'zsh'): Script {
  const doubts: Doubt[] = [];
  let { text } = source;
  for (let count = 0; count < mostParses; count++) {
    const root = parse(text);
    const error = firstError(root, text);
    if (error?.message.includes('nesting depth'))
      throw new BeyondParser(source, 'is nested too deeply for its parser');
    const tree = flattened(root);
    const closed = dialect === 'zsh' ? withClosedGroups(text, tree.nodes) : text;
    if (closed !== text) {
      text = closed;
      continue;
    }
    if (!error) return { text, ...tree, doubts: doubts.sort((a, b) => a.start - b.start) };

    // An error may be seen only at the end of its line, or on a blank one after it.
    const number = lineAtOffset(source, Math.max(0, text.slice(0, error.at + 1).trimEnd().length - 1));
    const start = offsetOfLine(source, number);
    const end = start + (source.lines[number - 1]?.length ?? 0);
    const line = text.slice(start, end);
    const respelled = dialect === 'zsh' ? inBashSpelling(line) : undefined;
    const isSetAside = respelled === undefined && setAside(line) === line;
    // If the line is set aside already, the cause lies in what leads up to it.
    const from = isSetAside
      ? offsetOfLine(source, lineAtOffset(source, text.slice(0, start).search(/[^_\s][_\s]*$/)))
      : start;
    if (respelled === undefined)
      doubts.push({ start: from, end, cause: `the parser reports: ${error.message}` });
    text =
      text.slice(0, from) +
      (respelled ?? text.slice(from, end).split('\n').map(setAside).join('\n')) +
      text.slice(end);
  }
  throw new BeyondParser(source, 'has too many syntax errors for its parser');
}

/** The nodes around a node, from the nearest out. */
export function ancestorsOf(node: SyntaxNode, { parents }: Script): SyntaxNode[] {
  const ancestors: SyntaxNode[] = [];
  for (let parent = parents.get(node); parent; parent = parents.get(parent)) ancestors.push(parent);
  return ancestors;
}
