// A Markdown document's own text, with the addresses that would lead elsewhere from its output spelled anew.

import path from 'node:path';
import type { Nodes } from 'mdast';
import { at } from '../../../base/diagnostics/diagnostic.js';
import { lineOf, type Source } from '../../../base/files/source.js';
import { authored } from '../../../syntax/markdown/blocks.js';
import { markdownOf, nodesIn } from '../../../syntax/markdown/parse.js';
import { decoded } from '../../export/address.js';
import { destinationAt } from '../../export/raw.js';
import type { Raw } from '../../export/tree.js';
import type { Job } from '../renderer.js';

/** An address as the file spells it, at a line and an offset in it. */
interface Address {
  line: number;
  start: number;
  written: string;
  value: string;
}

const destination = String.raw`(<[^<>]*>|[^\s<]\S*?)`;
const title = String.raw`(?:\s+["'(].*)?`;
const inLink = new RegExp(String.raw`^(.*\]\(\s*)${destination}${title}\s*\)$`, 's');
const inDefinition = new RegExp(String.raw`^(.*?\]:\s*)${destination}${title}$`, 's');
const inAttribute = /(\s(?:href|src|poster|srcset)\s*=\s*["']?)((?<=")[^"]*|(?<=')[^']*|[^\s"'>]+)/gi;

function addressesIn(node: Nodes, { lines }: Source): Address[] {
  const { start, end } = node.position ?? {};
  if (!start || !end || !('url' in node || node.type === 'html')) return [];
  const text = lines
    .slice(start.line - 1, end.line)
    .map((line, index, all) => (index === all.length - 1 ? line.slice(0, end.column - 1) : line))
    .join('\n');
  const addressAt = (offset: number, written: string, value = written): Address => {
    const above = text.slice(0, offset).split('\n');
    return { line: start.line + above.length - 1, start: above.at(-1)?.length ?? 0, written, value };
  };
  const from = start.column - 1;
  if ('url' in node) {
    const [, lead = '', written] =
      (node.type === 'definition' ? inDefinition : inLink).exec(text.slice(from)) ?? [];
    return written ? [addressAt(from + lead.length, written, node.url)] : [];
  }
  return [...text.slice(from).matchAll(inAttribute)].flatMap(({ 1: lead = '', 2: value = '', index }) => {
    const parts = /srcset/i.test(lead) ? value.matchAll(/(?<=^\s*|,\s*)[^\s,]+/g) : value.matchAll(/.+/g);
    return Array.from(parts, (part) => addressAt(from + index + lead.length + part.index, part[0]));
  });
}

/** Gives the new address for a link to one of the document's own headings, if a heading that is shown above it has taken its anchor. */
function movedAnchors({ page }: Job): (address: string) => string | undefined {
  const anchors = new Map(
    page.blocks.flatMap((block) => (block.type === 'raw' ? [...(block.headings ?? [])] : [])),
  );
  return (address) => {
    const anchor = address.startsWith('#') ? anchors.get(decoded(address.slice(1))) : undefined;
    return anchor && anchor.id !== decoded(address.slice(1)) && !anchor.isOurs ? `#${anchor.id}` : undefined;
  };
}

const ownAddresses = (source: Source): Address[] =>
  nodesIn(markdownOf(authored(source))).flatMap((node) => addressesIn(node, source));

/** In a document that is its own output, only its author may change such a link. */
export function warnOfMovedAnchors(job: Job, source: Source): void {
  const movedTo = movedAnchors(job);
  for (const { line, start, written, value } of ownAddresses(source)) {
    const moved = movedTo(value);
    if (!moved) continue;
    job.report.add(at(lineOf(source, line), { start, end: start + written.length }), {
      code: 'broken-link',
      message: `${value} leads to a heading in a block now, which comes before yours of the same name`,
      hint: `for your own heading, write ${moved}`,
    });
  }
}

/** Gives the lines of each piece of the document's own text. */
export function ownTextOf(job: Job, source: Source): (piece: Raw) => string[] {
  const movedTo = movedAnchors(job);
  const hasMoved = path.dirname(job.output) !== path.dirname(source.path);
  const respelled = (value: string): string | undefined => {
    if (value.startsWith('#')) return movedTo(value);
    const target = hasMoved ? destinationAt(value, source.path, job.files) : undefined;
    return (
      target && job.addresses.link(target)?.replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    );
  };
  // From the right, so that one edit does not move the next.
  const addresses = ownAddresses(source).sort((a, b) => b.start - a.start);
  return ({ value, slot }) => {
    const lines = value.split('\n');
    for (const { line, start, written, value: address } of addresses) {
      const index = line - (slot?.textFrom ?? 0);
      const text = lines[index];
      const moved = text?.startsWith(written, start) ? respelled(address) : undefined;
      if (text && moved !== undefined)
        lines[index] = text.slice(0, start) + moved + text.slice(start + written.length);
    }
    return lines;
  };
}
