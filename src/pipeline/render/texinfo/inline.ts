import path from 'node:path';
import { atFile } from '../../../base/diagnostics/diagnostic.js';
import { Failure } from '../../../base/diagnostics/report.js';
import { withExtension } from '../../../base/files/paths.js';
import { decoded } from '../../export/address.js';
import {
  type Anchor,
  asLinkText,
  type Destination,
  type Image,
  type Inline,
  type Link,
  plainText,
  text,
} from '../../export/tree.js';
import { type Handlers, handle } from '../renderer.js';
import { asArgument, escapeCode, escapeText, keyTexinfo, oneLine } from './escape.js';
import type { TexinfoJob } from './nodes.js';
import { rawTexinfo } from './raw.js';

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

const codeArgument = (value: string): string => asArgument(escapeCode(value));

export function anchorTexinfo({ anchor }: { anchor: Anchor }, { names, written }: TexinfoJob): string {
  const name = names.of(anchor);
  if (!name || written.has(anchor)) return '';
  written.add(anchor);
  return `@anchor{${escapeCode(name)}}`;
}

/**
 * Return the Info node that a link points to, if any. For a node in another manual, `name` is that manual's
 * name.
 */
export function nodeAt(destination: Destination, job: TexinfoJob): { node: string; name?: string } | undefined {
  if (destination.kind === 'manual') return destination;
  if (destination.kind !== 'document') return undefined;
  if (destination.path === job.document) {
    const node = job.names.of(destination.anchor);
    return node === undefined ? undefined : { node };
  }
  const other = job.manualOf(destination.path);
  return other && { node: other.names.of(destination.anchor) ?? 'Top', name: other.name };
}

function linkTexinfo({ destination, children }: Link, job: TexinfoJob): string {
  const shown = children.map((child) => (child.type === 'image' ? text(child.alt) : child));
  const words = oneLine(inlineTexinfo(asLinkText(shown), job));
  const plain = plainText(shown);
  const target = destination && nodeAt(destination, job);
  if (target) {
    const reference = (command: string, label: string): string => {
      const parts = [codeArgument(target.node), '', asArgument(label), codeArgument(target.name ?? '')];
      return `@${command}{${parts.join(',').replace(/,+$/, '')}}`;
    };
    const isOwnName = [target.node, `${target.name}#${target.node}`, target.name].includes(plain);
    if (isOwnName) return reference('ref', '');
    // The Info reader ends a label at its first colon, so write a label with a colon outside the reference.
    return words.includes(':') ? `${words} (${reference('pxref', '')})` : reference('ref', words);
  }
  const address = destination?.kind !== 'document' && destination && job.addresses.link(destination);
  if (!address) return words;
  const mailbox = /^mailto:(.+)/.exec(address)?.[1];
  const label = plain === address || plain === mailbox || !words ? '' : `, ${asArgument(words)}`;
  return `@${mailbox ? 'email' : 'uref'}{${codeArgument(mailbox ?? address)}${label}}`;
}

/**
 * Report a problem if makeinfo could publish a forbidden file in place of an image. For `setup.png`, makeinfo
 * copies `setup.txt` into the manual, looking both beside the manual and in its working directory.
 */
function checkImageTextFile(image: string, { files, report, document, output }: TexinfoJob): void {
  for (const folder of new Set([path.dirname(output), files.root])) {
    const file = path.resolve(folder, withExtension(image, 'txt'));
    try {
      if (files.store.kind(files.store.realPath(file)) !== 'missing') files.admit(file);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { code, message, hint } = error.problem;
      report.add(atFile(document), {
        code,
        message: `makeinfo would put ${files.name(file)} into the manual for the image ${image}, but ${message}`,
        hint: `rename one of the two; or ${hint ?? 'pass --allow with its path'}`,
      });
    }
  }
}

function imageTexinfo({ destination, alt, texinfo }: Image, job: TexinfoJob): string {
  const address = destination?.kind === 'file' ? job.addresses.image(destination) : undefined;
  if (address === undefined) return linkTexinfo({ type: 'link', destination, children: [text(alt)] }, job);
  const file = decoded(address);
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
  return `@image{${oneLine(parts.map(codeArgument).join(','))}}`;
}

const handlers: Handlers<Inline, string, TexinfoJob> = {
  text: ({ value }) => escapeText(value),
  code: ({ value, isKey }) => (isKey ? keyTexinfo(value) : `@code{${escapeCode(value)}}`),
  // Avoid `@math`, because TeX would execute any commands in the formula.
  math: ({ value }) => `@t{$${escapeCode(value)}$}`,
  break: () => '@*\n',
  anchor: anchorTexinfo,
  raw: ({ value, line }, { report }) => rawTexinfo(value, line, report),
  footnote: ({ number }, job) => job.footnote(number),
  styled({ style, children }, job) {
    const [open, close] = delimitersByStyle[style];
    const inner = inlineTexinfo(children, job);
    // Use `@b` for bold text that starts with "Note". Info shows `@strong` with asterisks, and `*Note` would
    // start a cross-reference.
    const looksLikeReference = open === '@strong{' && /^\s*note\b/i.test(plainText(children));
    return (looksLikeReference ? '@b{' : open) + inner + close;
  },
  link: linkTexinfo,
  image: imageTexinfo,
};

export function inlineTexinfo(inlines: readonly Inline[], job: TexinfoJob): string {
  return inlines.map((inline) => handle(handlers, inline, job)).join('');
}

/**
 * Render inline content for a command that takes a single line, such as `@chapter`. Footnotes and anchors are
 * dropped, links are reduced to their text, and line breaks become spaces.
 */
export function lineTexinfo(inlines: readonly Inline[], job: TexinfoJob): string {
  return oneLine(inlineTexinfo(asLinkText(inlines), job).replaceAll('@*\n', ' '));
}

/**
 * Return the links, footnotes and anchors that `singleLineTexinfo` drops, so that the caller can put them after
 * the line.
 */
export function leftOutOfLine(inlines: readonly Inline[]): Inline[] {
  return inlines.flatMap((inline) => {
    if (inline.type === 'styled') return leftOutOfLine(inline.children);
    const isLeftOut =
      inline.type === 'footnote' || inline.type === 'anchor' || (inline.type === 'link' && inline.destination);
    return isLeftOut ? [inline, text(' ')] : [];
  });
}
