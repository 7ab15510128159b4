// This module sanitises the HTML that an author writes, so that it is safe to publish.

import { createRequire } from 'node:module';
import { escapeRegExp } from '../../syntax/org/regexp.js';

type Xss = typeof import('xss');

const extraAllowedTags = [
  'picture',
  'source',
  'samp',
  'var',
  'q',
  'dfn',
  'time',
  'wbr',
  'main',
  'ruby',
  'rt',
  'rp',
];
const commonAttributes =
  /^(?:id|name|class|style|title|lang|dir|role|align|width|height|rel|media|type|start|loading|(?:data|aria)-[\w-]+)$/;
const addressAttributes = ['href', 'src', 'srcset', 'poster', 'cite', 'background'];
/**
 * This pattern matches a `<` that browsers treat as text but the `xss` library would take for the start of a
 * tag.
 */
const literalLessThan = /<(?=[^a-z/!?<])/gi;
const plainComment = /<!--(?![>-])[^<>]*-->/g;

/** This regular expression source matches one complete opening or closing HTML tag. */
export const htmlTagPattern = `</?[a-zA-Z](?:"[^"]*"|'[^']*'|[^'"<>])*>`;

export const endsInsideTag = (html: string): boolean => /<[a-z][^<>]*$/i.test(html);

let library: Xss | undefined;

function xssLibrary(): Xss {
  library ??= createRequire(import.meta.url)('xss') as Xss;
  return library;
}

export function htmlAttributesOf(tag: string): Map<string, string> {
  const xss = xssLibrary();
  const attributes = new Map<string, string>();
  xss.parseAttr(tag.replace(/^<\w+|>$/g, ''), (name, value) => {
    attributes.set(name, xss.friendlyAttrValue(value).replaceAll('&amp;', '&'));
    return '';
  });
  return attributes;
}

/**
 * Return whether following a URL could run a script. Whitespace and control characters are removed first,
 * because browsers ignore them in a URL's scheme.
 */
export function isScriptUrl(address: string): boolean {
  return /^(?:javascript|vbscript|livescript|data(?!:image\/(?:png|gif|jpeg|webp|avif);)):/i.test(
    address.replace(/[\s\p{Cc}]/gu, ''),
  );
}

type RelocateUrl = (address: string, isLoaded: boolean) => string | undefined;

/**
 * Apply `relocate` to each URL in an attribute's value. `srcset` holds a list, such as `a.png 1x, b.png 2x`,
 * whose URLs may themselves contain commas.
 */
function relocateAttribute(attribute: string, value: string, relocate: RelocateUrl): string | undefined {
  if (attribute !== 'srcset') return relocate(value, attribute !== 'href' && attribute !== 'cite');
  const candidates = Array.from(
    value.matchAll(/([^\s,]\S*?)(?:,+(?=\s|$)|(\s[^,]*)|$)/g),
    ([, address = '', size = '']) => ({
      address,
      size: size.trimEnd(),
      moved: relocate(address, true),
    }),
  );
  if (candidates.every(({ address, moved }) => address === moved)) return value;
  return (
    candidates.flatMap(({ moved, size }) => (moved === undefined ? [] : moved + size)).join(', ') || undefined
  );
}

/**
 * Remove from HTML everything that could run code, and list what was removed. HTML that needs no change is
 * returned byte for byte.
 *
 * The `relocate` callback can rewrite each URL, or drop it by returning undefined. Its second argument is true
 * for a URL that the browser loads, as in `src`, and false for a link, as in `href`.
 */
export function sanitiseHtml(html: string, relocate?: RelocateUrl): { html: string; removed: string[] } {
  if (!html.includes('<')) return { html, removed: [] };
  const xss = xssLibrary();
  const removed = new Set<string>();
  let isChanged = false;
  const cleaned = xss.filterXSS(html.replace(plainComment, '').replace(literalLessThan, '&lt;'), {
    whiteList: {
      ...xss.getDefaultWhiteList(),
      ...Object.fromEntries(extraAllowedTags.map((tag) => [tag, []])),
    },
    allowCommentTag: true,
    onTagAttr(_tag, name, written, isKnown) {
      const value = xss.friendlyAttrValue(written).replaceAll('&amp;', '&');
      const isAddress = addressAttributes.includes(name);
      if (
        isAddress
          ? isScriptUrl(value.replace(/&(?:tab|newline);?/gi, ''))
          : !isKnown && !commonAttributes.test(name)
      ) {
        removed.add(isAddress ? `a script in ${name}=` : `${name}=`);
        return '';
      }
      const address = isAddress && relocate ? relocateAttribute(name, value, relocate) : value;
      isChanged ||= address !== value;
      return address === undefined ? '' : `${name}="${xss.escapeAttrValue(address)}"`;
    },
    onIgnoreTag(tag, written) {
      removed.add(`<${new RegExp(escapeRegExp(tag), 'i').exec(written)?.[0] ?? tag}>`);
      return '';
    },
    escapeHtml(text) {
      if (/<(?:[a-z/!?]|$)/i.test(text)) removed.add('an unfinished tag');
      return xss.escapeHtml(text);
    },
  });
  return { html: removed.size > 0 || isChanged ? cleaned : html, removed: [...removed] };
}
