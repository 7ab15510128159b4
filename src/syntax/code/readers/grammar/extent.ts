// Where the form of a node starts and ends.
import type { Source } from '../../../../base/files/source.js';
import type { Form } from '../../reader.js';
import type { Grammar } from './grammar.js';
import type { Node } from './runtime.js';

/** The end of the node's last token. Some grammars count the comments and blank lines after it too. */
function endOf(node: Node, { text }: Source, { comments }: Grammar): number {
  let { endIndex: end } = node;
  for (let last: Node | null = node.lastChild; last; last = last.lastChild) {
    // A token may be hidden, and then no child stands for it.
    if (/\S/.test(text.slice(last.endIndex, end))) break;
    while (last && comments.includes(last.type)) {
      end = last.startIndex;
      last = last.previousSibling;
    }
    if (!last) break;
  }
  end = Math.min(end, text.length);
  while (end > node.startIndex && /\s/.test(text.charAt(end - 1))) end--;
  return end;
}

/** The nodes that belong to a node and stand right before or after it, with only comments between. */
function attached(
  node: Node,
  side: 'previousSibling' | 'nextSibling',
  belongs: (other: Node) => boolean,
  { comments }: Grammar,
): Node[] {
  const found: Node[] = [];
  for (
    let other = node[side];
    other && (belongs(other) || comments.includes(other.type));
    other = other[side]
  ) {
    if (belongs(other)) found.push(other);
  }
  return found;
}

/** The node with what belongs to it: decorators before it, here-documents after it. It has no children yet. */
export function formOf(node: Node, source: Source, grammar: Grammar): Form {
  const { decorators, directives, trailers, sections, comments } = grammar;
  const isDecorator = (other: Node): boolean =>
    Boolean(
      decorators?.includes(other.type) || (comments.includes(other.type) && directives?.test(other.text)),
    );
  const isTrailer = ({ type }: Node): boolean => Boolean(trailers?.includes(type));
  const first =
    ((decorators || directives) && attached(node, 'previousSibling', isDecorator, grammar).at(-1)) ?? node;
  const last = (trailers && attached(node, 'nextSibling', isTrailer, grammar).at(-1)) ?? node;
  const form: Form = { start: first.startIndex, end: endOf(last, source, grammar), children: [] };
  const isDecorated = first !== node || decorators?.includes(node.firstChild?.type ?? '');
  const proper =
    isDecorated && node.children.find((child) => !child.isExtra && !decorators?.includes(child.type));
  if (proper) form.afterDecorators = proper.startIndex;
  if (sections?.includes(node.type)) form.isSection = true;
  return form;
}

/** The node, or the outermost one that only wraps it. One with parentheses holds a group, as Go's `const (…)` does. */
export function withWrappers(node: Node, { wrappers }: Grammar): Node {
  const wraps = (parent: Node | null): parent is Node =>
    Boolean(parent && wrappers?.includes(parent.type)) &&
    ![parent?.child(0), parent?.child(1)].some((child) => child?.type === '(');
  let outer = node;
  for (let parent = wrappers ? node.parent : null; wraps(parent); parent = parent.parent) outer = parent;
  return outer;
}
