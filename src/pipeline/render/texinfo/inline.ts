import path from 'node:path';
import { diagnosticPlaceAtLineStart } from '../../../base/diagnostics/diagnostic.js';
import { Failure } from '../../../base/diagnostics/report.js';
import { withExtension } from '../../../base/files/paths.js';
import { tryDecodeUri } from '../../export/address.js';
import {
  type Anchor,
  createTextNode,
  type Image,
  type Inline,
  type Link,
  type LinkDestination,
  stripLinksAndFootnotes,
  visibleTextOfInlines,
} from '../../export/tree.js';
import { callNodeHandler, type NodeHandlers } from '../renderer.js';
import {
  collapseNewlines,
  escapeArgumentCommas,
  escapeTexinfoCode,
  escapeTexinfoText,
  keySequenceToTexinfo,
} from './escape.js';
import type { TexinfoRenderJob } from './nodes.js';
import { stripIncludesFromRawTexinfo } from './raw.js';

const delimitersByStyle = {
  bold: ['@strong{', '}'],
  italic: ['@emph{', '}'],
  underline: ['@emph{', '}'],
  'strike-through': ['+', '+'],
  subscript: ['@sub{', '}'],
  superscript: ['@sup{', '}'],
  todo: ['@strong{', '}'],
  done: ['@strong{', '}'],
};

const codeArgument = (value: string): string => escapeArgumentCommas(escapeTexinfoCode(value));

export function renderTexinfoAnchorOnce(
  { anchor }: { anchor: Anchor },
  { names, written }: TexinfoRenderJob,
): string {
  const name = names.nameOf(anchor);
  if (!name || written.has(anchor)) return '';
  written.add(anchor);
  return `@anchor{${escapeTexinfoCode(name)}}`;
}

/**
 * Return the Info node that a link points to, if any. If the node is in another manual, the result also has
 * that manual's `name`.
 */
export function infoNodeForLinkDestination(
  destination: LinkDestination,
  job: TexinfoRenderJob,
): { node: string; name?: string } | undefined {
  if (destination.kind === 'manual') return destination;
  if (destination.kind !== 'document') return undefined;
  if (destination.path === job.document) {
    const node = job.names.nameOf(destination.anchor);
    return node === undefined ? undefined : { node };
  }
  const other = job.manualOf(destination.path);
  return other && { node: other.names.nameOf(destination.anchor) ?? 'Top', name: other.name };
}

function linkTexinfo({ destination, children }: Link, job: TexinfoRenderJob): string {
  const shown = children.map((child) => (child.type === 'image' ? createTextNode(child.alt) : child));
  const words = collapseNewlines(renderInlinesAsTexinfo(stripLinksAndFootnotes(shown), job));
  const plain = visibleTextOfInlines(shown);
  const target = destination && infoNodeForLinkDestination(destination, job);
  if (target) {
    const reference = (command: string, label: string): string => {
      const parts = [
        codeArgument(target.node),
        '',
        escapeArgumentCommas(label),
        codeArgument(target.name ?? ''),
      ];
      return `@${command}{${parts.join(',').replace(/,+$/, '')}}`;
    };
    const isOwnName = [target.node, `${target.name}#${target.node}`, target.name].includes(plain);
    if (isOwnName) return reference('ref', '');
    // Info would end a cross-reference's label at its first colon. If the label has a colon, write it as plain
    // text and put the reference after it.
    return words.includes(':') ? `${words} (${reference('pxref', '')})` : reference('ref', words);
  }
  const address = destination?.kind !== 'document' && destination && job.addresses.link(destination);
  if (!address) return words;
  const mailbox = /^mailto:(.+)/.exec(address)?.[1];
  const label = plain === address || plain === mailbox || !words ? '' : `, ${escapeArgumentCommas(words)}`;
  return `@${mailbox ? 'email' : 'uref'}{${codeArgument(mailbox ?? address)}${label}}`;
}

/**
 * Info cannot show an image such as `setup.png`, so makeinfo copies `setup.txt` into the manual instead. Report
 * a problem if that text file must not be published. makeinfo looks for the file both beside the manual and in
 * its working directory.
 */
function checkImageTextFile(image: string, { files, report, document, output }: TexinfoRenderJob): void {
  for (const folder of new Set([path.dirname(output), files.root])) {
    const file = path.resolve(folder, withExtension(image, 'txt'));
    try {
      if (files.store.kind(files.store.realPath(file)) !== 'missing') files.resolvePublishable(file);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { code, message, hint } = error.problem;
      report.add(diagnosticPlaceAtLineStart(document), {
        code,
        message: `makeinfo would put ${files.name(file)} into the manual for the image ${image}, but ${message}`,
        hint: `rename one of the two; or ${hint ?? 'pass --allow with its path'}`,
      });
    }
  }
}

function imageTexinfo({ destination, alt, texinfo }: Image, job: TexinfoRenderJob): string {
  const address = destination?.kind === 'file' ? job.addresses.image(destination) : undefined;
  if (address === undefined)
    return linkTexinfo({ type: 'link', destination, children: [createTextNode(alt)] }, job);
  const file = tryDecodeUri(address);
  checkImageTextFile(file, job);
  const extension = path.posix.extname(file);
  const [width = '', height = ''] = ['width', 'height'].map((name) => texinfo?.get(name));
  const parts = [
    file.slice(0, file.length - extension.length),
    width,
    height,
    texinfo?.get('alt') ?? (alt || file),
    extension,
  ];
  return `@image{${collapseNewlines(parts.map(codeArgument).join(','))}}`;
}

const handlers: NodeHandlers<Inline, string, TexinfoRenderJob> = {
  text: ({ value }) => escapeTexinfoText(value),
  code: ({ value, isKey }) => (isKey ? keySequenceToTexinfo(value) : `@code{${escapeTexinfoCode(value)}}`),
  // Avoid `@math`, because TeX would execute any commands in the formula.
  math: ({ value }) => `@t{$${escapeTexinfoCode(value)}$}`,
  break: () => '@*\n',
  anchor: renderTexinfoAnchorOnce,
  raw: ({ value, line }, { report }) => stripIncludesFromRawTexinfo(value, line, report),
  footnote: ({ number }, job) => job.footnote(number),
  styled({ style, children }, job) {
    const [open, close] = delimitersByStyle[style];
    const inner = renderInlinesAsTexinfo(children, job);
    // Use `@b` for bold text that starts with "Note". Info shows `@strong` with asterisks, and `*Note` would
    // start a cross-reference.
    const looksLikeReference = open === '@strong{' && /^\s*note\b/i.test(visibleTextOfInlines(children));
    return (looksLikeReference ? '@b{' : open) + inner + close;
  },
  link: linkTexinfo,
  image: imageTexinfo,
};

export function renderInlinesAsTexinfo(inlines: readonly Inline[], job: TexinfoRenderJob): string {
  return inlines.map((inline) => callNodeHandler(handlers, inline, job)).join('');
}

/**
 * Render inline content for a command that takes a single line, such as `@chapter`. Footnotes and anchors are
 * dropped, links are reduced to their text, and line breaks become spaces.
 */
export function renderInlinesOnOneLine(inlines: readonly Inline[], job: TexinfoRenderJob): string {
  return collapseNewlines(renderInlinesAsTexinfo(stripLinksAndFootnotes(inlines), job).replaceAll('@*\n', ' '));
}

/**
 * Return the links, footnotes and anchors that `renderInlinesOnOneLine` drops, so that the caller can put them
 * after the line.
 */
export function extractLinksFootnotesAndAnchors(inlines: readonly Inline[]): Inline[] {
  return inlines.flatMap((inline) => {
    if (inline.type === 'styled') return extractLinksFootnotesAndAnchors(inline.children);
    const isLeftOut =
      inline.type === 'footnote' || inline.type === 'anchor' || (inline.type === 'link' && inline.destination);
    return isLeftOut ? [inline, createTextNode(' ')] : [];
  });
}
