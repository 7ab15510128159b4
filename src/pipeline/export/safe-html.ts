// What of an author's own HTML may be published.

import { createRequire } from 'node:module';
import { escapeRegExp } from '../../syntax/org/regexp.js';

type Xss = typeof import('xss');

const moreTags = ['picture', 'source', 'samp', 'var', 'q', 'dfn', 'time', 'wbr', 'main', 'ruby', 'rt', 'rp'];
const commonAttributes =
  /^(?:id|name|class|style|title|lang|dir|role|align|width|height|rel|media|type|start|loading|(?:data|aria)-[\w-]+)$/;
const addressAttributes = ['href', 'src', 'srcset', 'poster', 'cite', 'background'];
/** To a browser this is text, but xss would take it for a tag. */
const lessThan = /<(?=[^a-z/!?<])/gi;
const plainComment = /<!--(?![>-])[^<>]*-->/g;

/** A whole opening or closing tag. */
export const tagPattern = `</?[a-zA-Z](?:"[^"]*"|'[^']*'|[^'"<>])*>`;

export const endsInTag = (html: string): boolean => /<[a-z][^<>]*$/i.test(html);

let library: Xss | undefined;

function xssLibrary(): Xss {
  library ??= createRequire(import.meta.url)('xss') as Xss;
  return library;
}

export function attributesOf(tag: string): Map<string, string> {
  const xss = xssLibrary();
  const attributes = new Map<string, string>();
  xss.parseAttr(tag.replace(/^<\w+|>$/g, ''), (name, value) => {
    attributes.set(name, xss.friendlyAttrValue(value).replaceAll('&amp;', '&'));
    return '';
  });
  return attributes;
}

/** Browsers skip white space and control characters in a scheme. */
export function runsScript(address: string): boolean {
  return /^(?:javascript|vbscript|livescript|data(?!:image\/(?:png|gif|jpeg|webp|avif);)):/i.test(
    address.replace(/[\s\p{Cc}]/gu, ''),
  );
}

type Relocate = (address: string, isLoaded: boolean) => string | undefined;

/** `srcset` is a list, `a.png 1x, b.png 2x`, in which an address may hold commas itself. */
function relocated(attribute: string, value: string, relocate: Relocate): string | undefined {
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
 * HTML without what could run, and the names of what was taken out. `relocate` may respell or refuse
 * each address, and is told whether the page loads it. HTML with nothing to change keeps every byte.
 */
export function cleanHtml(html: string, relocate?: Relocate): { html: string; removed: string[] } {
  if (!html.includes('<')) return { html, removed: [] };
  const xss = xssLibrary();
  const removed = new Set<string>();
  let isChanged = false;
  const cleaned = xss.filterXSS(html.replace(plainComment, '').replace(lessThan, '&lt;'), {
    whiteList: { ...xss.getDefaultWhiteList(), ...Object.fromEntries(moreTags.map((tag) => [tag, []])) },
    allowCommentTag: true,
    onTagAttr(_tag, name, written, isKnown) {
      const value = xss.friendlyAttrValue(written).replaceAll('&amp;', '&');
      const isAddress = addressAttributes.includes(name);
      if (
        isAddress
          ? runsScript(value.replace(/&(?:tab|newline);?/gi, ''))
          : !isKnown && !commonAttributes.test(name)
      ) {
        removed.add(isAddress ? `a script in ${name}=` : `${name}=`);
        return '';
      }
      const address = isAddress && relocate ? relocated(name, value, relocate) : value;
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
