// This module works out where the form for a tree-sitter node starts and ends.
import type { Source } from '../../../../base/files/source.js';
import type { Form } from '../../reader.js';
import type { Grammar } from './grammar.js';
import type { TreeSitterNode } from './runtime.js';

/**
 * Return the offset where a node's last token ends. The node's own end is not used, because some grammars
 * include trailing comments and blank lines in it.
 */
function endOf(node: TreeSitterNode, { text }: Source, { comments }: Grammar): number {
  let { endIndex: end } = node;
  for (let last: TreeSitterNode | null = node.lastChild; last; last = last.lastChild) {
    // Some tokens have no tree-sitter node. If any text follows the last child, the node really ends with that
    // text.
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

/**
 * Collect a node's siblings in one direction, skipping comments, for as long as `belongs` accepts them. This
 * finds the decorators before a function, for example.
 */
function attachedSiblings(
  node: TreeSitterNode,
  side: 'previousSibling' | 'nextSibling',
  belongs: (other: TreeSitterNode) => boolean,
  { comments }: Grammar,
): TreeSitterNode[] {
  const found: TreeSitterNode[] = [];
  for (
    let other = node[side];
    other && (belongs(other) || comments.includes(other.type));
    other = other[side]
  ) {
    if (belongs(other)) found.push(other);
  }
  return found;
}

/**
 * Create the form for a node, including the decorators before it and the here-documents after it. The form's
 * `children` are left empty.
 */
export function formOfNode(node: TreeSitterNode, source: Source, grammar: Grammar): Form {
  const { decorators, directives, trailers, sections, comments } = grammar;
  const isDecorator = (other: TreeSitterNode): boolean =>
    Boolean(
      decorators?.includes(other.type) || (comments.includes(other.type) && directives?.test(other.text)),
    );
  const isTrailer = ({ type }: TreeSitterNode): boolean => Boolean(trailers?.includes(type));
  const first =
    ((decorators || directives) && attachedSiblings(node, 'previousSibling', isDecorator, grammar).at(-1)) ??
    node;
  const last = (trailers && attachedSiblings(node, 'nextSibling', isTrailer, grammar).at(-1)) ?? node;
  const form: Form = { start: first.startIndex, end: endOf(last, source, grammar), children: [] };
  const isDecorated = first !== node || decorators?.includes(node.firstChild?.type ?? '');
  const firstUndecoratedChild =
    isDecorated && node.children.find((child) => !child.isExtra && !decorators?.includes(child.type));
  if (firstUndecoratedChild) form.afterDecorators = firstUndecoratedChild.startIndex;
  if (sections?.includes(node.type)) form.isSection = true;
  return form;
}

/**
 * Return the outermost wrapper around a node, such as an `export` statement. Return the node itself if it has
 * no wrapper. A group in parentheses, such as Go's `const (…)`, is not a wrapper.
 */
export function outermostWrappingNodeOf(node: TreeSitterNode, { wrappers }: Grammar): TreeSitterNode {
  const wraps = (parent: TreeSitterNode | null): parent is TreeSitterNode =>
    Boolean(parent && wrappers?.includes(parent.type)) &&
    ![parent?.child(0), parent?.child(1)].some((child) => child?.type === '(');
  let outer = node;
  for (let parent = wrappers ? node.parent : null; wraps(parent); parent = parent.parent) outer = parent;
  return outer;
}
