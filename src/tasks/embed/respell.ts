// This module rewrites inline Org objects, so that uniorg shows what a build shows. uniorg does not support
// macros or inline source blocks, and it uses a link's target as the URL without resolving it.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { folderContainsPath, relativeLinkPath, relativePath } from '../../base/files/paths.js';
import { type ExportedContentTrace, macroCallLookupKey } from '../../pipeline/export/trace.js';
import {
  type Anchor,
  type Image,
  type Inline,
  type Link,
  type LinkDestination,
  visibleTextOfInlines,
} from '../../pipeline/export/tree.js';
import type { WovenLine } from '../../pipeline/weave/woven.js';
import { markdownToOrgLine } from '../../syntax/markdown/inline-org.js';
import { escapeOrgText, formatOrgInlineCode } from '../../syntax/org/literal.js';
import type { PositionedInlineObject } from '../../syntax/org/markup.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';

/**
 * While Markdown is converted to Org, each link's URL is replaced by a placeholder such as `orgweave-link:3`.
 * The number is an index into `markdownLinks`, which keeps the real links.
 */
const linkPlaceholderPrefix = 'orgweave-link:';

/**
 * uniorg shows an image inside a link's description as text. So such an image is written as a placeholder: this
 * prefix, followed by the image's URL in hexadecimal.
 */
export const imagePlaceholderPrefix = 'orgweave-image:';

const isLinkOrImage = (inline: Inline | undefined): inline is Link | Image =>
  inline?.type === 'link' || inline?.type === 'image';

const asOrg = (inlines: readonly Inline[]): string =>
  inlines
    .map((each) =>
      each.type === 'code' ? formatOrgInlineCode(each.value) : escapeOrgText(visibleTextOfInlines([each])),
    )
    .join('');

export class InlineOrgRewriterForUniorg {
  /** When a rewritten link points to an anchor on the same page, that anchor is added to this set. */
  readonly anchors = new Set<Anchor>();
  private readonly markdownLinks: (Link | Image)[] = [];

  constructor(
    private readonly trace: ExportedContentTrace,
    private readonly document: string,
    private readonly root: string,
  ) {}

  /**
   * Prepare the links, raw HTML and headings of Markdown text, before that text is converted to Org. This
   * mutates the Markdown nodes, which is safe because no other run shares them.
   */
  withMarkdownPrepared(lines: readonly WovenLine[]): WovenLine[] {
    for (const [node, [converted]] of this.trace.markdown) {
      if (node.type === 'html') node.value = converted?.type === 'raw' ? converted.value : '';
      if ((node.type !== 'link' && node.type !== 'image') || !isLinkOrImage(converted)) continue;
      Object.assign(node, {
        url: linkPlaceholderPrefix + (this.markdownLinks.push(converted) - 1),
        data: undefined,
      });
    }
    return lines.map((line) =>
      line.markdown?.type === 'heading' && line.text.startsWith('*')
        ? { ...line, text: `${line.text.split(' ', 1)[0]} ${markdownToOrgLine(line.markdown.children)}` }
        : line,
    );
  }

  /**
   * Return the new Org text for an inline object, such as a link or macro. Return undefined to leave it
   * unchanged. The document's own links and macros are left for the site's plugins to handle, unless a build
   * would hide them.
   */
  respell(markup: PositionedInlineObject, written: string, line: SourceLine): string | undefined {
    const isOwn = line.file === this.document && !(line as WovenLine).generated;
    if (markup.type === 'macro') {
      const value = this.trace.macros.get(macroCallLookupKey(line, written))?.shift();
      return isOwn && value !== '' ? undefined : value;
    }
    if (markup.type === 'link' && markup.target.startsWith(linkPlaceholderPrefix)) {
      return this.link(
        this.markdownLinks[Number(markup.target.slice(linkPlaceholderPrefix.length))],
        markup.description,
      );
    }
    const converted = this.trace.inlinesOf(line, markup);
    if (converted === undefined || (isOwn && markup.type === 'snippet')) return undefined;
    if (converted.length === 0) return '';
    if (markup.type === 'source' || markup.type === 'call') return asOrg(converted);
    if (isOwn) return undefined;
    const [only] = converted;
    if (markup.type === 'snippet')
      return only?.type === 'raw' ? `@@${markup.backend}:${only.value}@@` : asOrg(converted);
    if (markup.type !== 'link') return undefined;
    return isLinkOrImage(only) ? this.link(only, markup.description) : asOrg(converted);
  }

  private link(node: Link | Image | undefined, description: string | undefined): string {
    const address = node?.destination && this.addressOf(node.destination);
    if (!node || node.type === 'image')
      return address ? `[[${escapeOrgLinkTarget(address)}]]` : escapeOrgText(node?.alt ?? '');
    const [image] = node.children.filter((child) => child.type === 'image');
    const imageAddress = image?.destination && this.addressOf(image.destination);
    const words =
      (imageAddress && imagePlaceholderPrefix + Buffer.from(imageAddress).toString('hex')) ??
      (image ? undefined : description) ??
      asOrg(node.children);
    return address === undefined ? words : `[[${escapeOrgLinkTarget(address)}][${words}]]`;
  }

  private addressOf(destination: LinkDestination): string | undefined {
    if (destination.kind === 'url' || destination.kind === 'manual') return destination.url;
    if (destination.kind === 'forge' || !folderContainsPath(this.root, destination.path)) return undefined;
    const file = relativePath(this.root, destination.path)
      ? relativeLinkPath(this.document, destination.path)
      : './';
    if (destination.kind === 'file') return file + (destination.suffix ?? '');
    if (!destination.anchor) return file;
    this.anchors.add(destination.anchor);
    return `#${destination.anchor.id}`;
  }
}
