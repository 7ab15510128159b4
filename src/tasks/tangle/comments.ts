// This module implements Org's `:comments` header argument, which adds links and prose as comments around
// tangled code.
import path from 'node:path';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { relativePath } from '../../base/files/paths.js';
import type { OrgSrcBlock } from '../../syntax/babel/blocks.js';
import { dedentLikeOrg } from '../../syntax/code/indentation.js';
import { languageNamed } from '../../syntax/code/languages.js';
import { type ParsedOrg, sectionPropertyOf } from '../../syntax/org/elements.js';
import type { OrgSettings } from '../../syntax/org/settings.js';
import { escapeOrgLinkTarget, indentationOf } from '../../syntax/org/syntax.js';
import { stripStatisticsCookies } from '../../syntax/org/targets.js';

/**
 * A `SourceBlockInDocument` is a source block together with its document and its position among the blocks
 * under its heading.
 */
export interface SourceBlockInDocument {
  block: OrgSrcBlock;
  org: ParsedOrg;
  settings: OrgSettings;
  ordinal: number;
  previous: OrgSrcBlock | undefined;
}

const normaliseSearchText = (text: string): string =>
  stripStatisticsCookies(text)
    .replace(/[ \t]+/g, ' ')
    .trim();

/**
 * Return the link search option, such as `*Heading` or `#custom-id`, that `org-store-link` would produce at a
 * block.
 */
function searchOptionFor({ block: { name, section, element }, settings }: SourceBlockInDocument): string {
  const customId = sectionPropertyOf(section, 'custom_id');
  if (customId) return `#${customId}`;
  if (name) return name;
  return section.level > 0
    ? `*${normaliseSearchText(settings.parseHeading(section).text)}`
    : normaliseSearchText(element.line.text).replace(/^#+/, '');
}

/** Return the Org text between a block and the previous block or heading. */
function proseBefore({ block: { section, element }, org, previous }: SourceBlockInDocument): string {
  const start = previous ? previous.element.end : section.start;
  const text = org.lines
    .slice(start, element.head)
    .map((line) => `${line.text}\n`)
    .join('');
  return dedentLikeOrg(previous ? `\n${text}` : text.replace(/^\*+ /, ''));
}

/** Return the comments that `:comments` puts before and after a block's code in the tangled file `target`. */
export function tangleCommentsFor(
  placed: SourceBlockInDocument,
  target: string,
): { before: string; after: string } {
  const { block, settings, ordinal } = placed;
  const argument = block.arguments.get('comments');
  if (!argument || argument.value === 'no') return { before: '', after: '' };
  const refuse = (message: string): never => {
    throw new Failure('bad-header', message, { place: diagnosticPlaceInLine(argument.line) });
  };
  if (!['link', 'yes', 'org', 'both'].includes(argument.value)) {
    refuse(`:comments ${argument.value} is not supported; use no, link, org or both`);
  }
  const { open, close } =
    languageNamed(block.language).comment ??
    refuse(`:comments needs a comment syntax, and none is known for ${block.language}`);
  const comment = (text: string): string => {
    if (!text.trim()) return '';
    const lines = text.split('\n');
    const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => indentationOf(line).length));
    return `${lines.map((line) => (line.trim() ? line.slice(0, margin) + open + line.slice(margin) + close : line)).join('\n')}\n`;
  };
  const prose = ['org', 'both'].includes(argument.value) ? comment(proseBefore(placed)) : '';
  if (argument.value === 'org') return { before: prose, after: '' };
  const label = block.name ?? `${settings.parseHeading(block.section).text || 'No heading'}:${ordinal}`;
  const document = relativePath(path.dirname(target), block.element.line.file);
  // Emacs normalises the whole link as a file name, which turns `//` into `/` even in the heading after `::`.
  // Do the same, so that the comment matches the one that Emacs writes.
  const link = escapeOrgLinkTarget(`file:${document}::${searchOptionFor(placed)}`.replace(/\/{2,}/g, '/'));
  return { before: prose + comment(`[[${link}][${label}]]`), after: comment(`${label} ends here`) };
}
