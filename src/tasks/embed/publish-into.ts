// This module updates a uniorg tree in place, so that it holds what a build would publish of its document.

import { guard } from '../../syntax/org/literal.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import { mergeInto, type Node } from './merge-trees.js';
import type { Published } from './published.js';
import { imageInLink } from './respell.js';

export function publishInto(
  tree: Node,
  { written, text, code, headingIds }: Published,
  parse: (org: string) => Node,
): void {
  /**
   * Replace the placeholders that carried code and images through the parser with the real content, and remove
   * the zero-width spaces that escaped markup.
   */
  const restorePlaceholders = (node: Node): Node => {
    if (node.children) return { ...node, children: node.children.map(restorePlaceholders) };
    if (node.value === undefined) return node;
    const shown = code.get(node.value.trim());
    if (shown !== undefined) return { ...node, value: `${shown}\n` };
    if (node.type !== 'text') return node;
    if (!node.value.startsWith(imageInLink)) return { ...node, value: node.value.replaceAll(guard, '') };
    const address = Buffer.from(node.value.slice(imageInLink.length), 'hex').toString();
    return parse(`[[${escapeLink(address)}]]`).children?.[0]?.children?.[0] ?? node;
  };
  mergeInto(tree, restorePlaceholders(parse(written)), restorePlaceholders(parse(text))).forEach(
    (heading, index) => {
      const id = headingIds[index];
      // uniorg-rehype does not give headings an id, so set the id that links refer to.
      if (heading && id) heading.data = { ...heading.data, hProperties: { ...heading.data?.hProperties, id } };
    },
  );
}
