// This module updates a document's uniorg tree in place, so that the tree has the same content as the page that
// orgweave would build.

import { zeroWidthSpace } from '../../syntax/org/literal.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';
import { mergeUniorgTrees, type UniorgNode } from './merge-trees.js';
import type { WovenOrgForUnifiedPlugin } from './published.js';
import { imagePlaceholderPrefix } from './respell.js';

export function applyWovenOrgToUniorgTree(
  tree: UniorgNode,
  { written, text, code, headingIds }: WovenOrgForUnifiedPlugin,
  parse: (org: string) => UniorgNode,
): void {
  /**
   * Code and images were replaced by placeholders before parsing, so put the real content back. Also remove the
   * zero-width spaces that were added to escape Org markup.
   */
  const restorePlaceholders = (node: UniorgNode): UniorgNode => {
    if (node.children) return { ...node, children: node.children.map(restorePlaceholders) };
    if (node.value === undefined) return node;
    const shown = code.get(node.value.trim());
    if (shown !== undefined) return { ...node, value: `${shown}\n` };
    if (node.type !== 'text') return node;
    if (!node.value.startsWith(imagePlaceholderPrefix))
      return { ...node, value: node.value.replaceAll(zeroWidthSpace, '') };
    const address = Buffer.from(node.value.slice(imagePlaceholderPrefix.length), 'hex').toString();
    return parse(`[[${escapeOrgLinkTarget(address)}]]`).children?.[0]?.children?.[0] ?? node;
  };
  mergeUniorgTrees(tree, restorePlaceholders(parse(written)), restorePlaceholders(parse(text))).forEach(
    (heading, index) => {
      const id = headingIds[index];
      // uniorg-rehype does not give headings an id, so set the id that links refer to.
      if (heading && id) heading.data = { ...heading.data, hProperties: { ...heading.data?.hProperties, id } };
    },
  );
}
