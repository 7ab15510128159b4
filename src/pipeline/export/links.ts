import path from 'node:path';
import { at, type Place } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { imageExtensions } from '../../base/files/images.js';
import { stem } from '../../base/files/paths.js';
import type { Settings } from '../../syntax/org/settings.js';
import type { WovenLine } from '../weave/woven.js';
import { infoDestination } from './info.js';
import { runsScript } from './raw.js';
import { type Image, type Inline, type Link, text } from './tree.js';

/** What a link points at, as far as its text alone can tell. */
export type Pointer =
  | { kind: 'file'; path: string; search?: string }
  | { kind: 'id'; id: string; search?: string }
  | { kind: 'search'; search: string };

/** A link whose destination waits until every page is known. */
export interface PendingLink {
  node: Link | Image;
  pointer: Pointer;
  written: string;
  line: WovenLine;
  /** Whether its words are only a stand-in, to be replaced by the title of the place that it leads to. */
  wantsLabel: boolean;
  /** Made by us, so that it is no fault if it leads nowhere. */
  isOptional: boolean;
}

interface LinkContext {
  readonly settings: Settings;
  readonly report: Report;
  readonly links: PendingLink[];
}

const webSchemes = /^(?:https?|ftps?|sftp|mailto|news|ircs?|tel|xmpp|magnet|gemini|gopher|matrix|ssh|git)$/;
const emacsSchemes =
  /^(?:help|elisp|shell|eshell|man|woman|shortdoc|bbdb|gnus|rmail|mhe|mu4e|notmuch|elfeed|docview|bibtex|eww|w3m|orgit[\w-]*|org-protocol|kbd|fn|var|face|cmd|doom-\w+)$/;
const imageFile = new RegExp(`\\.(?:${imageExtensions.join('|')})(?:\\?\\S*)?$`, 'i');

export function placeOfLink({ line, written }: Pick<PendingLink, 'line' | 'written'>): Place {
  const start = (line.written ?? line.text).indexOf(written);
  return at(line, start < 0 ? undefined : { start, end: start + written.length });
}

/** `#+link: gh https://github.com/%s` */
function unabbreviated(target: string, { settings }: LinkContext): string {
  const [, name, tail = ''] = /^([^:]*)(?:::?(.*))?$/s.exec(target) ?? [];
  const definition = settings.values('link').findLast((value) => value.split(/\s/, 1)[0] === name);
  const template = definition?.replace(/^\S+\s*/, '');
  if (!template || template.includes('%(')) return target;
  return /%[sh]/.test(template)
    ? template.replace(/%[sh]/, (mark) => (mark === '%h' ? encodeURIComponent(tail) : tail))
    : template + tail;
}

function splitSearch(written: string): [string, string | undefined] {
  const split = written.indexOf('::');
  return split < 0 ? [written, undefined] : [written.slice(0, split), written.slice(split + 2) || undefined];
}

function pointerFor(target: string, scheme: string | undefined, rest: string): Pointer {
  const [name, search] = splitSearch(scheme ? rest : target);
  if (scheme === 'id') return { kind: 'id', id: name, search };
  if (scheme?.match(/^file(?:\+\w+)?$/)) return { kind: 'file', path: name.replace(/^\/\/(?=\/)/, ''), search };
  if (/^(?:\.{0,2}|~)\//.test(target)) return { kind: 'file', path: name, search };
  return { kind: 'search', search: target };
}

function standInFor(pointer: Pointer): string {
  if (pointer.kind === 'file') return pointer.path.replace(/^\.\//, '') || (pointer.search ?? '');
  return pointer.kind === 'id' ? pointer.id : pointer.search.replace(/^[*#]/, '').replace(/^\((.*)\)$/, '$1');
}

/** A link or an image. One that points into the project gets its destination later. */
export function pendingLink(
  context: LinkContext,
  written: string,
  description: Inline[],
  line: WovenLine,
  isOptional = false,
): Inline[] {
  const target = unabbreviated(written, context);
  const [, name, rest = ''] = /^([a-z][\w+.-]*):(.*)$/is.exec(target) ?? [];
  const scheme = name?.toLowerCase();
  const wordsOr = (standIn: string): Inline[] => (description.length > 0 ? description : [text(standIn)]);
  if (runsScript(target)) {
    context.report.add(placeOfLink({ line, written }), {
      code: 'unsafe-content',
      message: 'a link that would run a script becomes plain text',
    });
    return wordsOr(rest);
  }
  if (scheme === 'info') return [{ type: 'link', destination: infoDestination(rest), children: wordsOr(rest) }];
  if (scheme && emacsSchemes.test(scheme)) return wordsOr(rest);

  const url =
    scheme === 'doi' ? `https://doi.org/${rest}` : scheme && webSchemes.test(scheme) ? target : undefined;
  const pointer = pointerFor(target, scheme, rest);
  const isImage =
    description.length === 0 && (url !== undefined || pointer.kind === 'file') && imageFile.test(target);
  const destination = url === undefined ? undefined : ({ kind: 'url', url } as const);
  const node: Link | Image = isImage
    ? { type: 'image', destination, alt: stem(path.posix.basename(target.replace(/\?.*|^file:/g, ''))) }
    : {
        type: 'link',
        destination,
        children: imageIn(description, context, line) ?? wordsOr(url ? target : standInFor(pointer)),
      };
  if (!destination) {
    context.links.push({
      node,
      pointer,
      written,
      line,
      wantsLabel: description.length === 0,
      isOptional: isOptional || Boolean(line.generated),
    });
  }
  return [node];
}

/** A description that is the address of an image, as in a badge, shows that image. */
function imageIn(description: Inline[], context: LinkContext, line: WovenLine): Inline[] | undefined {
  const [only, more] = description;
  const isAddress =
    only?.type === 'text' &&
    !more &&
    /^(?:https?:|file:|\.\.?\/)\S+$/.test(only.value) &&
    imageFile.test(only.value);
  return isAddress ? pendingLink(context, only.value, [], line) : undefined;
}
