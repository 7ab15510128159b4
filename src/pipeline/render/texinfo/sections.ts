// This module renders the body of a Texinfo manual: each section with its node, its menu and its index.
import type { Heading } from '../../export/tree.js';
import { renderBlocksAsTexinfo } from './blocks.js';
import {
  collapseNewlines,
  escapeTexinfoCode,
  escapeTexinfoText,
  escapeUnlessTexinfoMarkup,
  wrapInTexinfoEnvironment,
} from './escape.js';
import { extractLinksFootnotesAndAnchors, renderInlinesOnOneLine } from './inline.js';
import {
  deepestNodeLevel,
  nodeTitleOf,
  type TexinfoRenderJob,
  type TexinfoSection,
  toMenuLabel,
} from './nodes.js';

/** Each list gives Texinfo's sectioning commands for the levels 1 to 4. */
const sectioningCommands = {
  numbered: ['chapter', 'section', 'subsection', 'subsubsection'],
  unnumbered: ['unnumbered', 'unnumberedsec', 'unnumberedsubsec', 'unnumberedsubsubsec'],
  appendix: ['appendix', 'appendixsec', 'appendixsubsec', 'appendixsubsubsec'],
  unlisted: ['chapheading', 'heading', 'subheading', 'subsubheading'],
};

export const texinfoIndexTitlesByCode = new Map([
  ['cp', 'Concept Index'],
  ['ky', 'Key Index'],
  ['fn', 'Function Index'],
  ['vr', 'Variable Index'],
  ['tp', 'Type Index'],
  ['pg', 'Program Index'],
]);

const descriptionColumn = 32;

export const joinParagraphs = (parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join('\n\n');

function sectioningKindOf(
  { heading, isNode }: TexinfoSection,
  { page }: TexinfoRenderJob,
): keyof typeof sectioningCommands {
  if (!isNode) return 'unlisted';
  if (heading.manual.isAppendix) return 'appendix';
  const isNumbered = page.manual.numbersAll ? !heading.manual.isUnnumbered : heading.number !== undefined;
  return isNumbered ? 'numbered' : 'unnumbered';
}

function headingLine({ children, number, tags }: Heading, job: TexinfoRenderJob): string {
  const title = renderInlinesOnOneLine(children, job).slice(number?.length).trim();
  return (tags.length > 0 ? `${title} :${escapeTexinfoText(tags.join(':'))}:` : title) || '@w{}';
}

export function formatInfoMenuEntry(name: string, title = name, description?: string): string {
  const label = toMenuLabel(title);
  const entry =
    label === name || !label
      ? `* ${escapeTexinfoCode(name)}::`
      : `* ${escapeTexinfoText(label)}: ${escapeTexinfoCode(name)}.`;
  return description ? `${entry.padEnd(descriptionColumn)} ${escapeUnlessTexinfoMarkup(description)}` : entry;
}

export function formatInfoMenuEntries(sections: readonly TexinfoSection[]): string[] {
  return sections
    .filter(({ isNode }) => isNode)
    .map(({ name, heading }) => formatInfoMenuEntry(name, nodeTitleOf(heading), heading.manual.description));
}

/**
 * Return the menu of every node that has one. The Top node repeats these menus, so that the reader can reach
 * any node from there.
 */
export function menusForDetailedNodeListing(sections: readonly TexinfoSection[]): string[] {
  return sections.flatMap(({ heading, children }) => {
    const entries = formatInfoMenuEntries(children);
    // Indent a title that starts with `*`, because Info would otherwise read it as a menu entry.
    const title = escapeTexinfoText(collapseNewlines(nodeTitleOf(heading))).replace(/^\*/, ' *');
    return entries.length > 0
      ? [`${title}\n\n${entries.join('\n')}`, ...menusForDetailedNodeListing(children)]
      : [];
  });
}

/**
 * Render a section's subsections as two strings: the text before the section's menu, and the text after it. The
 * split comes at the first subsection that is an Info node. Earlier subsections are only headings within the
 * section's own text.
 */
export function renderSubsectionsBeforeAndAfterMenu(
  sections: readonly TexinfoSection[],
  job: TexinfoRenderJob,
): [before: string, after: string] {
  const firstNode = sections.findIndex(({ isNode }) => isNode);
  const parts = sections.map((section) => sectionTexinfo(section, job));
  const after = firstNode < 0 ? [] : parts.splice(firstNode);
  return [joinParagraphs(parts), joinParagraphs(after)];
}

function sectionTexinfo(section: TexinfoSection, job: TexinfoRenderJob): string {
  const { heading, level, name, isNode, blocks, children } = section;
  const { index = '' } = heading.manual;
  const nodeOrAnchor = isNode ? `@node ${escapeTexinfoCode(name)}` : `@anchor{${escapeTexinfoCode(name)}}`;
  const command = sectioningCommands[sectioningKindOf(section, job)][Math.min(level, deepestNodeLevel) - 1];
  const content = renderBlocksAsTexinfo(
    [{ type: 'paragraph', children: extractLinksFootnotesAndAnchors(heading.title) }, ...blocks],
    job,
  );
  const [beforeMenu, afterMenu] = renderSubsectionsBeforeAndAfterMenu(children, job);
  const menu = formatInfoMenuEntries(children).join('\n');
  return joinParagraphs([
    `${nodeOrAnchor}\n@${command} ${headingLine(heading, job)}`,
    content,
    texinfoIndexTitlesByCode.has(index) && `@printindex ${index}`,
    beforeMenu,
    menu && wrapInTexinfoEnvironment('menu', menu),
    afterMenu,
  ]);
}
