import type { PhrasingContent } from 'mdast';
import type { Inline, Raw } from '../../export/tree.js';
import { relocatedHtml } from '../raw-html.js';
import { escapeHtml, type Handlers, handle, type Job } from '../renderer.js';

export const html = (value: string): { type: 'html'; value: string } => ({ type: 'html', value });

export const anchorTag = (id: string): string => `<a id="${escapeHtml(id)}"></a>`;

export function raw(node: Raw, job: Job): ReturnType<typeof html>[] {
  if (node.format !== 'html') return node.format === 'md' && node.value.trim() ? [html(node.value)] : [];
  const value = relocatedHtml(node, job, 'any images');
  // A blank line ends HTML in Markdown, and an indented line after it would be code.
  return value.trim()
    ? [html(value.includes('<pre') ? value : value.replace(/\n[ \t]*(?=\n+(?: {4}|\t))/g, ''))]
    : [];
}

const marks = { bold: 'strong', italic: 'emphasis', 'strike-through': 'delete' } as const;
const tags = { underline: 'ins', subscript: 'sub', superscript: 'sup' } as const;

const handlers: Handlers<Inline, PhrasingContent[]> = {
  text: ({ value }) => [{ type: 'text', value }],
  code: ({ value }) => [{ type: 'inlineCode', value }],
  break: () => [{ type: 'break' }],
  anchor: ({ anchor }) => [html(anchorTag(anchor.id))],
  footnote: ({ number }) => [{ type: 'footnoteReference', identifier: String(number) }],
  raw,
  // GitHub's second notation keeps Markdown out of a formula that has marks in it.
  math: ({ value }) =>
    /[\\*_<[`|&~]/.test(value) ? [html('$'), { type: 'inlineCode', value }, html('$')] : [html(`$${value}$`)],
  styled({ style, children }, job) {
    const inner = phrasing(children, job);
    if (style === 'todo' || style === 'done') return inner;
    if (style in marks) return [{ type: marks[style as keyof typeof marks], children: inner }];
    const tag = tags[style as keyof typeof tags];
    return [html(`<${tag}>`), ...inner, html(`</${tag}>`)];
  },
  link({ destination, children }, job) {
    const url = destination && job.addresses.link(destination);
    return url === undefined
      ? phrasing(children, job)
      : [{ type: 'link', url, children: phrasing(children, job) }];
  },
  image({ destination, alt, width }, job) {
    const url = destination && job.addresses.image(destination);
    if (url === undefined) return [{ type: 'text', value: alt }];
    return [
      width
        ? html(`<img src="${escapeHtml(url)}" alt="${escapeHtml(alt)}" width="${width}">`)
        : { type: 'image', url, alt },
    ];
  },
};

export function phrasing(inlines: readonly Inline[], job: Job): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  for (const inline of inlines) {
    for (const node of handle(handlers, inline, job)) {
      const last = nodes.at(-1);
      // Side by side, two texts would each be escaped without the other in view, and two codes would fuse.
      if ((node.type === 'text' || node.type === 'inlineCode') && last?.type === node.type) {
        last.value += node.value;
      } else nodes.push(node);
    }
  }
  return nodes;
}
