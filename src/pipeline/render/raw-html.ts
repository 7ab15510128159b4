// This module writes the HTML that the Markdown and HTML renderers share: image tags and the author's raw HTML.
import { resolveRelativeUrl } from '../export/raw.js';
import { htmlAttributesOf, htmlTagPattern, sanitiseHtml } from '../export/safe-html.js';
import type { Image, RawMarkup } from '../export/tree.js';
import { escapeHtml, type RenderJob } from './renderer.js';

const anyTag = new RegExp(htmlTagPattern, 'g');

export function formatHtmlAttributes(values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escapeHtml(value)}"`))
    .join('');
}

export function formatHtmlImageTag(src: string, { alt, title, width, height, align }: Image): string {
  return `<img${formatHtmlAttributes({ src, alt, title, width, height, align })}>`;
}

/**
 * Replace each remote image with a link to it, because an HTML page must load nothing from other hosts. An
 * image that is already inside a link is replaced with its text.
 */
function withRemoteImagesLinked(html: string): string {
  let isInLink = false;
  return html.replace(anyTag, (written) => {
    if (/^<\/?a[\s>]/i.test(written)) isInLink = written[1] !== '/';
    const image = /^<img\s/i.test(written) ? htmlAttributesOf(written) : undefined;
    const href = image?.get('src');
    if (!href || !/^(?:(?:https?|ftp):)?\/\//i.test(href)) return written;
    const words = escapeHtml(image?.get('alt') || image?.get('title') || href);
    return isInLink ? words : `<a${formatHtmlAttributes({ href })}>${words}</a>`;
  });
}

/**
 * Sanitise an author's raw HTML, and rewrite its link and image URLs so that they work from the output file.
 */
export function sanitiseHtmlAndRewriteUrls(
  { value, line }: RawMarkup,
  { addresses, files }: RenderJob,
  images: 'any images' | 'local images only',
): string {
  const relocate = (address: string, isEmbedded: boolean): string | undefined => {
    const destination = resolveRelativeUrl(address, line.file, files);
    if (!isEmbedded) return (destination && addresses.link(destination)) ?? address;
    if (destination) return addresses.image(destination);
    return images === 'any images' || address.startsWith('data:') ? address : undefined;
  };
  return sanitiseHtml(images === 'any images' ? value : withRemoteImagesLinked(value), relocate).html;
}
