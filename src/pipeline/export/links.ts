// This module works out a link's type, its text, and whether it is an image. The destinations of links within
// the project are found later, by resolve-links.ts.
import path from 'node:path';
import { type DiagnosticPlace, diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { imageExtensions } from '../../base/files/images.js';
import { fileStemOf } from '../../base/files/paths.js';
import { isRemoteUrl, type OrgSettings } from '../../syntax/org/settings.js';
import { classifyOrgLinkTarget, type ParsedLinkTarget } from '../../syntax/org/uniorg.js';
import type { WovenLine } from '../weave/woven.js';
import { resolveInfoManualLink } from './info.js';
import { isScriptUrl } from './safe-html.js';
import { createTextNode, type Image, type Inline, type Link, type LinkDestination } from './tree.js';

/**
 * An `UnresolvedLink` is a link's target as parsed from its text, before anything is looked up. `suffix` is
 * the `?query#fragment` of a Markdown link.
 */
export type UnresolvedLink =
  | { kind: 'file'; path: string; search?: string; suffix?: string; shownLine?: number }
  | { kind: 'id'; id: string; search?: string }
  | { kind: 'search'; search: string };

/**
 * A `LinkAwaitingResolution` is a link whose destination cannot be resolved until every page has been exported.
 */
export interface LinkAwaitingResolution {
  node: Link | Image;
  pointer: UnresolvedLink;
  written: string;
  line: WovenLine;
  /**
   * `wantsLabel` is true if the link has no description. Its text will be replaced by the title of its target.
   */
  wantsLabel: boolean;
  /** `isOptional` is true for a link that orgweave generated. No warning is given if such a link is broken. */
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
  readonly settings: OrgSettings;
  readonly report: Report;
  readonly links: LinkAwaitingResolution[];
}

const webTypes = /^(?:https?|ftps?|sftp|mailto|news|ircs?|tel|xmpp|magnet|gemini|gopher|matrix|ssh|git)$/;
const emacsTypes =
  /^(?:help|elisp|shell|eshell|man|woman|shortdoc|bbdb|gnus|rmail|mhe|mu4e|notmuch|elfeed|docview|bibtex|eww|w3m|orgit[\w-]*|org-protocol|kbd|fn|var|face|cmd|doom-[\w-]+)$/;
const otherTypes = /^(?:file(?:\+\w+)?|id|doi|info)$/;
const imageFile = new RegExp(`\\.(?:${imageExtensions.join('|')})(?:\\?\\S*)?$`, 'i');

export function placeWhereLinkIsWritten({
  line,
  written,
}: Pick<LinkAwaitingResolution, 'line' | 'written'>): DiagnosticPlace {
  const start = (line.written ?? line.text).indexOf(written);
  return diagnosticPlaceInLine(line, start < 0 ? undefined : { start, end: start + written.length });
}

/**
 * GitHub renders files with these extensions, so their line anchors work only in the plain view (`?plain=1`).
 */
const renderedFile =
  /\.(?:md|markdown|mdown|mkdn?|org|rst|adoc|asciidoc|textile|rdoc|pod|creole|(?:media)?wiki|[ct]sv)$/i;

/** Return the URL suffix that points to a range of lines in a file on GitHub, such as `#L3-L7`. */
export function lineRangeUrlFragment(file: string, first: number, last = first): string {
  return `${renderedFile.test(file) ? '?plain=1' : ''}#L${first}${last > first ? `-L${last}` : ''}`;
}

/** Return the link types to suggest for a misspelt type, including the document's `#+link:` abbreviations. */
export function linkTypesToSuggest(settings: OrgSettings): string[] {
  const abbreviations = settings.values('link').map((value) => value.replace(/\s.*/s, ''));
  return ['https', 'http', 'file', 'mailto', 'info', 'help', 'elisp', ...abbreviations];
}

/**
 * Return the word before the colon in a link's target, such as `https`. The word may not be a known link type.
 */
export const schemeOf = (target: string): string | undefined => /^[a-z][\w+.-]*(?=:)/i.exec(target)?.[0];

/**
 * Expand a link abbreviation. Given `#+link: gh https://github.com/%s`, the target `gh:magit` becomes
 * `https://github.com/magit`.
 */
function expandAbbreviation(target: string, settings: OrgSettings): string {
  const [, name, tail = ''] = /^([^:]*)(?:::?(.*))?$/s.exec(target) ?? [];
  const definition = settings.values('link').findLast((value) => value.split(/\s/, 1)[0] === name);
  const template = definition?.replace(/^\S+\s*/, '');
  if (!template || template.includes('%(')) return target;
  return /%[sh]/.test(template)
    ? template.replace(/%[sh]/, (mark) => (mark === '%h' ? encodeURIComponent(tail) : tail))
    : template + tail;
}

function parseLinkTarget(target: string): ParsedLinkTarget {
  const scheme = schemeOf(target)?.toLowerCase() ?? '';
  const isKnown = [webTypes, emacsTypes, otherTypes].some((types) => types.test(scheme));
  const link = classifyOrgLinkTarget(target, isKnown ? scheme : undefined);
  return link.type.startsWith('file+') ? { ...link, type: 'file' } : link;
}

function externalDestinationOf(
  { type, path: rest }: ParsedLinkTarget,
  target: string,
): LinkDestination | undefined {
  if (type === 'info') return resolveInfoManualLink(rest);
  if (type === 'doi') return { kind: 'url', url: `https://doi.org/${rest}` };
  return webTypes.test(type) ? { kind: 'url', url: target } : undefined;
}

function unresolvedTargetOf({ type, path: rest }: ParsedLinkTarget, target: string): UnresolvedLink {
  const [, name = '', search] = /^(.*?)(?:::(.+)?)?$/s.exec(rest) ?? [];
  if (type === 'id') return { kind: 'id', id: name, search };
  if (type === 'file') return { kind: 'file', path: name.replace(/^\/\/(?=\/)/, ''), search };
  return { kind: 'search', search: target };
}

/** Return the text to show for a link within the project that has no description. */
function defaultLinkText(pointer: UnresolvedLink, link: ParsedLinkTarget): string {
  if (pointer.kind === 'file') return pointer.path.replace(/^\.\//, '') || (pointer.search ?? '');
  return pointer.kind === 'id' ? pointer.id : link.path.replace(/^\*/, '') || pointer.search;
}

/**
 * Return a link's description if it is just the address of an image, as in a badge, and undefined otherwise.
 * Org shows such a description as the image.
 */
export function linkDescriptionAsImageAddress(description: string): string | undefined {
  const address = description.replace(/^<(.*)>$/, '$1');
  return /^(?:https?:|file:|\.\.?\/)\S+$/.test(address) && imageFile.test(address) ? address : undefined;
}

/**
 * Convert an Org link to a link or image node. A link within the project is added to `context.links`, and gets
 * its destination later.
 */
export function convertLink(context: LinkContext, given: WrittenLink): Inline[] {
  const { target: written, description, line } = given;
  // A `file:` prefix before a web address is Org's old syntax for showing a remote image, so remove the prefix.
  const expanded = expandAbbreviation(written, context.settings);
  const target = expanded.startsWith('file:') && isRemoteUrl(expanded.slice(5)) ? expanded.slice(5) : expanded;
  const descriptionOr = (fallback: string): Inline[] =>
    description.length > 0 ? description : [createTextNode(fallback)];
  if (isScriptUrl(target)) {
    context.report.add(placeWhereLinkIsWritten({ line, written }), {
      code: 'unsafe-content',
      message: 'a link that would run a script becomes plain text',
    });
    return descriptionOr(target.slice(target.indexOf(':') + 1));
  }
  const link = parseLinkTarget(target);
  // A link that works only in Emacs, such as `help:me`, is shown as text. Without brackets it may be ordinary
  // prose, so keep its `help:` prefix.
  const bare = given.isBracketed ? link.path : target;
  if (emacsTypes.test(link.type)) return descriptionOr(bare);

  const destination = externalDestinationOf(link, target);
  if (destination?.kind === 'manual') {
    return [{ type: 'link', destination, children: descriptionOr(destination.url ? link.path : bare) }];
  }
  const pointer = unresolvedTargetOf(link, target);
  const isImage =
    description.length === 0 && (destination || pointer.kind === 'file') && imageFile.test(target);
  const node: Link | Image = isImage
    ? { type: 'image', destination, alt: fileStemOf(path.posix.basename(link.path.replace(/\?.*/, ''))) }
    : {
        type: 'link',
        destination,
        children: descriptionOr(destination?.kind === 'url' ? destination.url : defaultLinkText(pointer, link)),
      };
  if (!destination) {
    const isOptional = Boolean(given.isOptional || line.generated);
    context.links.push({ node, pointer, written, line, wantsLabel: description.length === 0, isOptional });
  }
  return [node];
}
