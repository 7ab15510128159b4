// HTML that both Markdown and the HTML page write out: an author's own, and images.
import { destinationAt } from '../export/raw.js';
import { attributesOf, cleanHtml, tagPattern } from '../export/safe-html.js';
import type { Image, Raw } from '../export/tree.js';
import { escapeHtml, type Job } from './renderer.js';

const tag = new RegExp(tagPattern, 'g');

export function attributes(values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escapeHtml(value)}"`))
    .join('');
}

export function imageTag(src: string, { alt, title, width, height, align }: Image): string {
  return `<img${attributes({ src, alt, title, width, height, align })}>`;
}

/** A page loads nothing from elsewhere, so such an image is a link; inside a link, only its words. */
function withRemoteImagesLinked(html: string): string {
  let isInLink = false;
  return html.replace(tag, (written) => {
    if (/^<\/?a[\s>]/i.test(written)) isInLink = written[1] !== '/';
    const image = /^<img\s/i.test(written) ? attributesOf(written) : undefined;
    const href = image?.get('src');
    if (!href || !/^(?:(?:https?|ftp):)?\/\//i.test(href)) return written;
    const words = escapeHtml(image?.get('alt') || image?.get('title') || href);
    return isInLink ? words : `<a${attributes({ href })}>${words}</a>`;
  });
}

/** An author's own HTML, its links and images spelled for this output like all others. */
export function relocatedHtml(
  { value, line }: Raw,
  { addresses, files }: Job,
  images: 'any images' | 'local images only',
): string {
  const relocate = (address: string, isLoaded: boolean): string | undefined => {
    const destination = destinationAt(address, line.file, files);
    if (!isLoaded) return (destination && addresses.link(destination)) ?? address;
    if (destination) return addresses.image(destination);
    return images === 'any images' || address.startsWith('data:') ? address : undefined;
  };
  return cleanHtml(images === 'any images' ? value : withRemoteImagesLinked(value), relocate).html;
}
