// A link's type, its words and whether it is an image. Where it leads in the project is for resolve-links.ts.
import path from 'node:path';
import { at, type Place } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { imageExtensions } from '../../base/files/images.js';
import { stem } from '../../base/files/paths.js';
import { isRemote, type Settings } from '../../syntax/org/settings.js';
import { type LinkTarget, readLink } from '../../syntax/org/uniorg.js';
import type { WovenLine } from '../weave/woven.js';
import { infoDestination } from './info.js';
import { runsScript } from './safe-html.js';
import { type Destination, type Image, type Inline, type Link, text } from './tree.js';

/** What a link points at, as far as its text alone can tell. A `suffix` is a Markdown link's `?query#fragment`. */
export type Pointer =
  | { kind: 'file'; path: string; search?: string; suffix?: string; shownLine?: number }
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

interface WrittenLink {
  target: string;
  description: Inline[];
  line: WovenLine;
  isBracketed?: boolean;
  isOptional?: boolean;
}

interface LinkContext {
  readonly settings: Settings;
  readonly report: Report;
  readonly links: PendingLink[];
}

const webTypes = /^(?:https?|ftps?|sftp|mailto|news|ircs?|tel|xmpp|magnet|gemini|gopher|matrix|ssh|git)$/;
const emacsTypes =
  /^(?:help|elisp|shell|eshell|man|woman|shortdoc|bbdb|gnus|rmail|mhe|mu4e|notmuch|elfeed|docview|bibtex|eww|w3m|orgit[\w-]*|org-protocol|kbd|fn|var|face|cmd|doom-[\w-]+)$/;
const otherTypes = /^(?:file(?:\+\w+)?|id|doi|info)$/;
const imageFile = new RegExp(`\\.(?:${imageExtensions.join('|')})(?:\\?\\S*)?$`, 'i');

export function placeOfLink({ line, written }: Pick<PendingLink, 'line' | 'written'>): Place {
  const start = (line.written ?? line.text).indexOf(written);
  return at(line, start < 0 ? undefined : { start, end: start + written.length });
}

/** GitHub shows these files rendered, and has anchors for their lines only in the plain view. */
const renderedFile =
  /\.(?:md|markdown|mdown|mkdn?|org|rst|adoc|asciidoc|textile|rdoc|pod|creole|(?:media)?wiki|[ct]sv)$/i;

/** What follows a file's address to lead to some of its lines. */
export function lineFragment(file: string, first: number, last = first): string {
  return `${renderedFile.test(file) ? '?plain=1' : ''}#L${first}${last > first ? `-L${last}` : ''}`;
}

/** The types that a mistyped one may have been meant as. */
export function usualLinkTypes(settings: Settings): string[] {
  const abbreviations = settings.values('link').map((value) => value.replace(/\s.*/s, ''));
  return ['https', 'http', 'file', 'mailto', 'info', 'help', 'elisp', ...abbreviations];
}

/** The word before a target's colon, which may or may not be a type of link. */
export const schemeOf = (target: string): string | undefined => /^[a-z][\w+.-]*(?=:)/i.exec(target)?.[0];

/** `#+link: gh https://github.com/%s` */
function unabbreviated(target: string, settings: Settings): string {
  const [, name, tail = ''] = /^([^:]*)(?:::?(.*))?$/s.exec(target) ?? [];
  const definition = settings.values('link').findLast((value) => value.split(/\s/, 1)[0] === name);
  const template = definition?.replace(/^\S+\s*/, '');
  if (!template || template.includes('%(')) return target;
  return /%[sh]/.test(template)
    ? template.replace(/%[sh]/, (mark) => (mark === '%h' ? encodeURIComponent(tail) : tail))
    : template + tail;
}

function typed(target: string): LinkTarget {
  const scheme = schemeOf(target)?.toLowerCase() ?? '';
  const isKnown = [webTypes, emacsTypes, otherTypes].some((types) => types.test(scheme));
  const link = readLink(target, isKnown ? scheme : undefined);
  return link.type.startsWith('file+') ? { ...link, type: 'file' } : link;
}

function destinationOutside({ type, path: rest }: LinkTarget, target: string): Destination | undefined {
  if (type === 'info') return infoDestination(rest);
  if (type === 'doi') return { kind: 'url', url: `https://doi.org/${rest}` };
  return webTypes.test(type) ? { kind: 'url', url: target } : undefined;
}

function pointerFor({ type, path: rest }: LinkTarget, target: string): Pointer {
  const [, name = '', search] = /^(.*?)(?:::(.+)?)?$/s.exec(rest) ?? [];
  if (type === 'id') return { kind: 'id', id: name, search };
  if (type === 'file') return { kind: 'file', path: name.replace(/^\/\/(?=\/)/, ''), search };
  return { kind: 'search', search: target };
}

/** The words of a link into the project that has no description. */
function standInFor(pointer: Pointer, link: LinkTarget): string {
  if (pointer.kind === 'file') return pointer.path.replace(/^\.\//, '') || (pointer.search ?? '');
  return pointer.kind === 'id' ? pointer.id : link.path.replace(/^\*/, '') || pointer.search;
}

/** A description that is the address of an image, as in a badge, shows that image. */
export function imageAddressIn(description: string): string | undefined {
  const address = description.replace(/^<(.*)>$/, '$1');
  return /^(?:https?:|file:|\.\.?\/)\S+$/.test(address) && imageFile.test(address) ? address : undefined;
}

/** A link or an image. One that points into the project gets its destination later. */
export function pendingLink(context: LinkContext, given: WrittenLink): Inline[] {
  const { target: written, description, line } = given;
  // `file:` before a web address is the old way to ask for an image.
  const expanded = unabbreviated(written, context.settings);
  const target = expanded.startsWith('file:') && isRemote(expanded.slice(5)) ? expanded.slice(5) : expanded;
  const wordsOr = (standIn: string): Inline[] => (description.length > 0 ? description : [text(standIn)]);
  if (runsScript(target)) {
    context.report.add(placeOfLink({ line, written }), {
      code: 'unsafe-content',
      message: 'a link that would run a script becomes plain text',
    });
    return wordsOr(target.slice(target.indexOf(':') + 1));
  }
  const link = typed(target);
  // Without brackets, "help:me" may well be prose, so it keeps every word.
  const bare = given.isBracketed ? link.path : target;
  if (emacsTypes.test(link.type)) return wordsOr(bare);

  const destination = destinationOutside(link, target);
  if (destination?.kind === 'manual') {
    return [{ type: 'link', destination, children: wordsOr(destination.url ? link.path : bare) }];
  }
  const pointer = pointerFor(link, target);
  const isImage =
    description.length === 0 && (destination || pointer.kind === 'file') && imageFile.test(target);
  const node: Link | Image = isImage
    ? { type: 'image', destination, alt: stem(path.posix.basename(link.path.replace(/\?.*/, ''))) }
    : {
        type: 'link',
        destination,
        children: wordsOr(destination?.kind === 'url' ? destination.url : standInFor(pointer, link)),
      };
  if (!destination) {
    const isOptional = Boolean(given.isOptional || line.generated);
    context.links.push({ node, pointer, written, line, wantsLabel: description.length === 0, isOptional });
  }
  return [node];
}
