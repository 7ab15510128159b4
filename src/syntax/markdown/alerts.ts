// This module recognises GitHub's alerts, which are block quotes that start with a marker such as `> [!NOTE]`.
import type * as Md from 'mdast';

const alertMark = /^\[!(note|tip|important|warning|caution)\](?:\n|$)/i;

/**
 * Return an alert's kind, such as `note`, and its content without the marker. Return undefined for an ordinary
 * block quote.
 */
export function parseGitHubAlert({
  children: [first, ...rest],
}: Md.Blockquote): { name: string; blocks: Md.RootContent[] } | undefined {
  const [opening, ...more] = first?.type === 'paragraph' ? first.children : [];
  const [mark = '', name] = (opening?.type === 'text' && alertMark.exec(opening.value)) || [];
  if (!name || first?.type !== 'paragraph' || opening?.type !== 'text') return undefined;
  const children = [{ ...opening, value: opening.value.slice(mark.length) }, ...more];
  return { name: name.toLowerCase(), blocks: [{ ...first, children }, ...rest] };
}
