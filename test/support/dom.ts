import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { parse } from 'parse5';

export const markdownToHtml = (text) =>
  micromark(text, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });

export const textOf = (node) => node.value ?? node.childNodes?.map(textOf).join('') ?? '';

export const attribute = (node, name) => node.attrs.find((each) => each.name === name)?.value;

/** Return the HTML elements whose tag name matches the pattern `tag`, in document order. */
export function elements(from, tag) {
  const node = typeof from === 'string' ? parse(from) : from;
  return (node.childNodes ?? []).flatMap((child) => [
    ...(child.tagName && tag.test(child.tagName) ? [child] : []),
    ...elements(child, tag),
  ]);
}

export const codeBlocks = (html) => elements(html, /^pre$/).map((node) => textOf(node).replace(/\n$/, ''));
