// This module renders the body of a Texinfo manual: each section with its node, its menu and its index.
import type { Heading } from '../../export/tree.js';
import { blocksTexinfo } from './blocks.js';
import { environment, escapeCode, escapeText, markupOrText, oneLine } from './escape.js';
import { leftOutOfLine, lineTexinfo } from './inline.js';
import { asLabel, deepestNode, type Section, type TexinfoJob, titleOf } from './nodes.js';

/** Each list gives Texinfo's sectioning commands for the levels 1 to 4. */
const sectioningCommands = {
  numbered: ['chapter', 'section', 'subsection', 'subsubsection'],
  unnumbered: ['unnumbered', 'unnumberedsec', 'unnumberedsubsec', 'unnumberedsubsubsec'],
  appendix: ['appendix', 'appendixsec', 'appendixsubsec', 'appendixsubsubsec'],
  unlisted: ['chapheading', 'heading', 'subheading', 'subsubheading'],
};

export const indexTitles = new Map([
  ['cp', 'Concept Index'],
  ['ky', 'Key Index'],
  ['fn', 'Function Index'],
  ['vr', 'Variable Index'],
  ['tp', 'Type Index'],
  ['pg', 'Program Index'],
]);

const descriptionColumn = 32;

export const paragraphs = (parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');

function sectioningKindOf({ heading, isNode }: Section, { page }: TexinfoJob): keyof typeof sectioningCommands {
  if (!isNode) return 'unlisted';
  if (heading.manual.isAppendix) return 'appendix';
  const isNumbered = page.manual.numbersAll ? !heading.manual.isUnnumbered : heading.number !== undefined;
  return isNumbered ? 'numbered' : 'unnumbered';
}

function headingLine({ children, number, tags }: Heading, job: TexinfoJob): string {
  const title = lineTexinfo(children, job).slice(number?.length).trim();
  return (tags.length > 0 ? `${title} :${escapeText(tags.join(':'))}:` : title) || '@w{}';
}

export function menuEntry(name: string, title = name, description?: string): string {
  const label = asLabel(title);
  const entry =
    label === name || !label ? `* ${escapeCode(name)}::` : `* ${escapeText(label)}: ${escapeCode(name)}.`;
  return description ? `${entry.padEnd(descriptionColumn)} ${markupOrText(description)}` : entry;
}

export function menuEntries(sections: readonly Section[]): string[] {
  return sections
    .filter(({ isNode }) => isNode)
    .map(({ name, heading }) => menuEntry(name, titleOf(heading), heading.manual.description));
}

/**
 * Return the menu of every node that has one. The Top node repeats these menus, so that the reader can reach
 * any node from there.
 */
export function allMenus(sections: readonly Section[]): string[] {
  return sections.flatMap(({ heading, children }) => {
    const entries = menuEntries(children);
    // Indent a title that starts with `*`, because Info would otherwise read it as a menu entry.
    const title = escapeText(oneLine(titleOf(heading))).replace(/^\*/, ' *');
    return entries.length > 0 ? [`${title}\n\n${entries.join('\n')}`, ...allMenus(children)] : [];
  });
}

/**
 * Render sibling sections as two strings, to go before and after their parent's menu. Leading sections that are
 * not Info nodes belong to the parent's node, so they go before the menu.
 */
export function aroundMenu(sections: readonly Section[], job: TexinfoJob): [before: string, after: string] {
  const firstNode = sections.findIndex(({ isNode }) => isNode);
  const parts = sections.map((section) => sectionTexinfo(section, job));
  const after = firstNode < 0 ? [] : parts.splice(firstNode);
  return [paragraphs(parts), paragraphs(after)];
}

function sectionTexinfo(section: Section, job: TexinfoJob): string {
  const { heading, level, name, isNode, blocks, children } = section;
  const { index = '' } = heading.manual;
  const nodeOrAnchor = isNode ? `@node ${escapeCode(name)}` : `@anchor{${escapeCode(name)}}`;
  const command = sectioningCommands[sectioningKindOf(section, job)][Math.min(level, deepestNode) - 1];
  const content = blocksTexinfo(
    [{ type: 'paragraph', children: leftOutOfLine(heading.title) }, ...blocks],
    job,
  );
  const [beforeMenu, afterMenu] = aroundMenu(children, job);
  const menu = menuEntries(children).join('\n');
  return paragraphs([
    `${nodeOrAnchor}\n@${command} ${headingLine(heading, job)}`,
    content,
    indexTitles.has(index) && `@printindex ${index}`,
    beforeMenu,
    menu && environment('menu', menu),
    afterMenu,
  ]);
}
