// GitHub's `> [!NOTE]`.
import type * as Md from 'mdast';

const alertMark = /^\[!(note|tip|important|warning|caution)\](?:\n|$)/i;

/** An alert's kind, and its blocks without that mark. */
export function alertIn({
  children: [first, ...rest],
}: Md.Blockquote): { name: string; blocks: Md.RootContent[] } | undefined {
  const [opening, ...more] = first?.type === 'paragraph' ? first.children : [];
  const [mark = '', name] = (opening?.type === 'text' && alertMark.exec(opening.value)) || [];
  if (!name || first?.type !== 'paragraph' || opening?.type !== 'text') return undefined;
  const children = [{ ...opening, value: opening.value.slice(mark.length) }, ...more];
  return { name: name.toLowerCase(), blocks: [{ ...first, children }, ...rest] };
}
