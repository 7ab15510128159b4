// Makes a uniorg tree hold what is published of its document.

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
  /** Takes out what only served to carry text through the parser. */
  const restored = (node: Node): Node => {
    if (node.children) return { ...node, children: node.children.map(restored) };
    if (node.value === undefined) return node;
    const shown = code.get(node.value.trim());
    if (shown !== undefined) return { ...node, value: `${shown}\n` };
    if (node.type !== 'text') return node;
    if (!node.value.startsWith(imageInLink)) return { ...node, value: node.value.replaceAll(guard, '') };
    const address = Buffer.from(node.value.slice(imageInLink.length), 'hex').toString();
    return parse(`[[${escapeLink(address)}]]`).children?.[0]?.children?.[0] ?? node;
  };
  mergeInto(tree, restored(parse(written)), restored(parse(text))).forEach((heading, index) => {
    const id = headingIds[index];
    // uniorg-rehype gives a heading no id by itself.
    if (heading && id) heading.data = { ...heading.data, hProperties: { ...heading.data?.hProperties, id } };
  });
}
