import { createRequire } from 'node:module';
import { at } from '../../base/diagnostics/diagnostic.js';
import { quietly, type Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { resolveFrom } from '../../base/files/paths.js';
import { orNothing } from '../../base/files/store.js';
import type { WovenLine } from '../weave/woven.js';
import type { Destination, Raw, RawFormat } from './tree.js';

type Xss = typeof import('xss');

const formats = new Map<string, RawFormat>([
  ['html', 'html'],
  ['md', 'md'],
  ['markdown', 'md'],
  ['gfm', 'md'],
  ['ascii', 'txt'],
  ['txt', 'txt'],
  ['text', 'txt'],
  ['texinfo', 'texi'],
]);

const moreTags = ['picture', 'source', 'samp', 'var', 'q', 'dfn', 'time', 'wbr', 'main', 'ruby', 'rt', 'rp'];
const commonAttributes =
  /^(?:id|name|class|style|title|lang|dir|role|align|width|height|rel|media|type|start|loading|(?:data|aria)-[\w-]+)$/;
const addressAttributes = ['href', 'src', 'srcset', 'poster', 'cite', 'background'];
const plainComment = /<!--(?![>-])[^<>]*-->/g;

/** Browsers skip white space and control characters in a scheme. */
export function runsScript(address: string): boolean {
  return /^(?:javascript|vbscript|livescript|data(?!:image\/(?:png|gif|jpeg|webp|avif);)):/i.test(
    address.replace(/[\s\p{Cc}]/gu, ''),
  );
}

/**
 * HTML without what could run, and the names of what was taken out. `relocate` may respell or refuse
 * each address, and is told whether the page loads it. HTML with nothing to change keeps every byte.
 */
export function cleanHtml(
  html: string,
  relocate?: (address: string, isLoaded: boolean) => string | undefined,
): { html: string; removed: string[] } {
  const xss: Xss = createRequire(import.meta.url)('xss');
  const removed = new Set<string>();
  let isChanged = false;
  const cleaned = xss.filterXSS(html.replace(plainComment, ''), {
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
      const address = isAddress && relocate ? relocate(value, name !== 'href' && name !== 'cite') : value;
      isChanged ||= address !== value;
      return address === undefined ? '' : `${name}="${xss.escapeAttrValue(address)}"`;
    },
    onIgnoreTag(tag) {
      removed.add(`<${tag}>`);
      return '';
    },
    escapeHtml(text) {
      if (/<(?:[a-z/!?]|$)/i.test(text)) removed.add('an unfinished tag');
      return xss.escapeHtml(text);
    },
  });
  return { html: removed.size > 0 || isChanged ? cleaned : html, removed: [...removed] };
}

/** The file that an address in an author's own HTML names, if it is a relative one. */
export function fileAt(address: string, holder: string): (Destination & { kind: 'file' }) | undefined {
  const [, name, suffix] = /^(?![a-z][\w+.-]*:|[/\\])([^?#]+)(.*)$/is.exec(address) ?? [];
  return name
    ? {
        kind: 'file',
        path: resolveFrom(holder, `./${orNothing(() => decodeURIComponent(name)) ?? name}`),
        suffix,
      }
    : undefined;
}

/** Text for one format alone. Nothing where that format is none of ours, or the text cannot be made safe. */
export function rawText(
  backend: string,
  value: string,
  line: WovenLine,
  { report, files }: { report: Report; files: Files },
): Raw[] {
  const format = formats.get(backend.toLowerCase());
  if (!format) return [];
  const refuse = (what: string): void =>
    report.add(at(line), {
      code: 'unsafe-content',
      message: `${what} is left out: a published page never runs a document's code`,
    });
  if (format === 'md' && /<script|[(<="':]\s*(?:java|vb)script:/i.test(value)) {
    refuse('Markdown with a script in it');
    return [];
  }
  if (format !== 'html') return [{ type: 'raw', format, value, line, slot: line.slot }];
  const { html, removed } = cleanHtml(value, (address, isLoaded) => {
    const image = isLoaded ? fileAt(address, line.file) : undefined;
    if (image && !quietly(() => files.bytes(image.path))) {
      report.add(at(line), {
        code: 'broken-link',
        message: `${address} is not a file of the project that may be published`,
      });
    }
    return address;
  });
  if (removed.length > 0) refuse(removed.join(', '));
  // The text of a script or a style is no prose, so it goes with its tags.
  const safe =
    removed.length > 0 ? cleanHtml(value.replace(/<(script|style)\b.*?(?:<\/\1\s*>|$)/gis, '')).html : html;
  return [{ type: 'raw', format, value: safe, line }];
}
