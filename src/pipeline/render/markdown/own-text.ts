// This module copies the author's text of a Markdown document, and rewrites the URLs that would otherwise point
// to the wrong place from the output file.

import path from 'node:path';
import type { Nodes } from 'mdast';
import { diagnosticPlaceInLine } from '../../../base/diagnostics/diagnostic.js';
import { type Source, sourceLineAt } from '../../../base/files/source.js';
import { sourceWithBlocksBlanked } from '../../../syntax/markdown/blocks.js';
import { flattenMarkdownTree, markdownTreeOf } from '../../../syntax/markdown/parse.js';
import { tryDecodeUri } from '../../export/address.js';
import { resolveRelativeUrl } from '../../export/raw.js';
import type { RawMarkup } from '../../export/tree.js';
import type { RenderJob } from '../renderer.js';

/**
 * A `UrlOccurrence` records a URL in the file: its line, its column (`start`), its source text (`written`) and
 * its parsed value.
 */
interface UrlOccurrence {
  line: number;
  start: number;
  written: string;
  value: string;
}

const urlPattern = String.raw`(<[^<>]*>|[^\s<]\S*?)`;
const titlePattern = String.raw`(?:\s+["'(].*)?`;
const urlInLink = new RegExp(String.raw`^(.*\]\(\s*)${urlPattern}${titlePattern}\s*\)$`, 's');
const urlInDefinition = new RegExp(String.raw`^(.*?\]:\s*)${urlPattern}${titlePattern}$`, 's');
const urlInAttribute = /(\s(?:href|src|poster|srcset)\s*=\s*["']?)((?<=")[^"]*|(?<=')[^']*|[^\s"'>]+)/gi;

function urlsInNode(node: Nodes, { lines }: Source): UrlOccurrence[] {
  const { start, end } = node.position ?? {};
  if (!start || !end || !('url' in node || node.type === 'html')) return [];
  const text = lines
    .slice(start.line - 1, end.line)
    .map((line, index, all) => (index === all.length - 1 ? line.slice(0, end.column - 1) : line))
    .join('\n');
  const addressAt = (offset: number, written: string, value = written): UrlOccurrence => {
    const above = text.slice(0, offset).split('\n');
    return { line: start.line + above.length - 1, start: above.at(-1)?.length ?? 0, written, value };
  };
  const from = start.column - 1;
  if ('url' in node) {
    const [, lead = '', written] =
      (node.type === 'definition' ? urlInDefinition : urlInLink).exec(text.slice(from)) ?? [];
    return written ? [addressAt(from + lead.length, written, node.url)] : [];
  }
  return [...text.slice(from).matchAll(urlInAttribute)].flatMap(({ 1: lead = '', 2: value = '', index }) => {
    const parts = /srcset/i.test(lead) ? value.matchAll(/(?<=^\s*|,\s*)[^\s,]+/g) : value.matchAll(/.+/g);
    return Array.from(parts, (part) => addressAt(from + index + lead.length + part.index, part[0]));
  });
}

/**
 * If a transcluded heading repeats the title of a later heading by the author, the author's `#setup` becomes
 * `#setup-1`. Return a function that maps the old fragment to the new one. That function returns undefined if a
 * link needs no change.
 */
function createAnchorCorrector({ page }: RenderJob): (address: string) => string | undefined {
  const anchors = new Map(
    page.blocks.flatMap((block) => (block.type === 'raw' ? [...(block.headings ?? [])] : [])),
  );
  return (address) => {
    const anchor = address.startsWith('#') ? anchors.get(tryDecodeUri(address.slice(1))) : undefined;
    return anchor && anchor.id !== tryDecodeUri(address.slice(1)) && !anchor.needsExplicitId
      ? `#${anchor.id}`
      : undefined;
  };
}

const urlsInOwnText = (source: Source): UrlOccurrence[] =>
  flattenMarkdownTree(markdownTreeOf(sourceWithBlocksBlanked(source))).flatMap((node) =>
    urlsInNode(node, source),
  );

/**
 * A transcluded heading can take over the anchor of an author's heading with the same title. Warn about each
 * link that then leads to the wrong heading. The link cannot be corrected here, because a build in place must
 * not edit the author's text.
 */
export function warnOfLinksToWrongHeading(job: RenderJob, source: Source): void {
  const movedTo = createAnchorCorrector(job);
  for (const { line, start, written, value } of urlsInOwnText(source)) {
    const moved = movedTo(value);
    if (!moved) continue;
    job.report.add(diagnosticPlaceInLine(sourceLineAt(source, line), { start, end: start + written.length }), {
      code: 'broken-link',
      message: `${value} leads to a heading in a block now, which comes before yours of the same name`,
      hint: `for your own heading, write ${moved}`,
    });
  }
}

/** Return a function that takes a piece of the author's text, and returns its lines with the URLs rewritten. */
export function createUrlRewriterForProse(job: RenderJob, source: Source): (piece: RawMarkup) => string[] {
  const movedTo = createAnchorCorrector(job);
  const hasMoved = path.dirname(job.output) !== path.dirname(source.path);
  const rewriteUrl = (value: string): string | undefined => {
    if (value.startsWith('#')) return movedTo(value);
    const target = hasMoved ? resolveRelativeUrl(value, source.path, job.files) : undefined;
    return (
      target && job.addresses.link(target)?.replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    );
  };
  // Edit each line from right to left, so that one edit does not shift the position of the next.
  const addresses = urlsInOwnText(source).sort((a, b) => b.start - a.start);
  return ({ value, slot }) => {
    const lines = value.split('\n');
    for (const { line, start, written, value: address } of addresses) {
      const index = line - (slot?.textFrom ?? 0);
      const text = lines[index];
      const moved = text?.startsWith(written, start) ? rewriteUrl(address) : undefined;
      if (text && moved !== undefined)
        lines[index] = text.slice(0, start) + moved + text.slice(start + written.length);
    }
    return lines;
  };
}
