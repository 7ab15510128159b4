import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { memoizePerSource, regionOf, sourceLinesOfRegion } from '../../base/files/source.js';
import { ElementParser } from './element-parser.js';
import type { ElementWithAncestors, OrgElement, OrgKeyword, OrgSection, ParsedOrg } from './elements.js';
import { orgLinePatterns } from './syntax.js';

/** Parse lines of Org into sections and elements, and record which lines each of them covers. */
export function parseOrg(
  lines: readonly SourceLine[],
  isPlaceholderBlock = (_: SourceLine): boolean => false,
): ParsedOrg {
  const parser = new ElementParser(lines, isPlaceholderBlock);
  const headingIndexes = [...lines.keys()].filter((index) =>
    orgLinePatterns.heading.test(lines[index]?.text ?? ''),
  );
  const sections: OrgSection[] = [];
  [-1, ...headingIndexes].forEach((start, position) => {
    const end = headingIndexes[position] ?? lines.length;
    const line = lines[Math.max(start, 0)] ?? { text: '', file: '', number: 1 };
    const [, stars = '', heading = ''] = (start >= 0 && orgLinePatterns.heading.exec(line.text)) || [];
    let parent = sections.at(-1);
    for (; parent && parent.level >= stars.length; parent = parent.parent) parent.subtreeEnd = start;
    enforceNestingLimit(stars.length, 'headings', line);
    const leadingElements = parsePlanningAndProperties(parser, lines, start + 1, end);
    const contentStart = leadingElements.at(-1)?.end ?? start + 1;
    sections.push({
      level: stars.length,
      ...splitTags(heading.trimEnd()),
      line,
      start: Math.max(start, 0),
      contentStart,
      end,
      subtreeEnd: lines.length,
      parent,
      properties: leadingElements.flatMap(({ type, body }) =>
        type === 'property-drawer' ? body.flatMap(propertyIn) : [],
      ),
      elements: leadingElements.concat(parser.parse(contentStart, end)),
    });
  });
  return { lines, sections, elements: flattenElements(sections), unclosedBlocks: [...parser.unclosedBlocks] };
}

export const parsedOrgOf = memoizePerSource(
  (source): ParsedOrg => parseOrg(sourceLinesOfRegion(regionOf(source))),
);

function flattenElements(sections: readonly OrgSection[]): ElementWithAncestors[] {
  const found: ElementWithAncestors[] = [];
  const visit = (elements: OrgElement[], section: OrgSection, parents: OrgElement[]): void => {
    for (const element of elements) {
      found.push({ element, section, parents });
      if (element.children.length > 0) visit(element.children, section, [...parents, element]);
    }
  };
  for (const section of sections) visit(section.elements, section, []);
  return found;
}

function splitTags(heading: string): { title: string; tags: string[] } {
  const start = Math.max(heading.lastIndexOf(' '), heading.lastIndexOf('\t')) + 1;
  const lastWord = heading.slice(start);
  if (!lastWord.startsWith(':') || !/^:[\p{L}\p{M}\p{N}_@#%:]+:$/u.test(lastWord)) {
    return { title: heading, tags: [] };
  }
  return { title: heading.slice(0, start).trimEnd(), tags: lastWord.normalize().split(':').filter(Boolean) };
}

/**
 * Parse a section's planning line (`SCHEDULED:` and the like) and its property drawer. Org recognises them only
 * at the very start of a section.
 */
function parsePlanningAndProperties(
  parser: ElementParser,
  lines: readonly SourceLine[],
  start: number,
  end: number,
): OrgElement[] {
  const startsWith = (index: number, pattern: RegExp): boolean =>
    index < end && pattern.test(lines[index]?.text ?? '');
  const elements: OrgElement[] = [];
  let index = start;
  while (start === 0 && startsWith(index, orgLinePatterns.comment)) index++;
  if (start > 0 && startsWith(index, orgLinePatterns.planning)) {
    elements.push(parser.createElement('planning', index, index + 1));
    index++;
  }
  const closer = startsWith(index, /^\s*:properties:\s*$/i) ? parser.findClosingLine(index, end) : undefined;
  if (closer === undefined) return elements;
  const body = lines.slice(index + 1, closer);
  // A drawer that contains anything other than properties is an ordinary drawer, and its text is published.
  if (!body.every(({ text }) => orgLinePatterns.property.test(text))) return elements;
  return [...elements, parser.createElement('property-drawer', index, closer + 1, { body })];
}

function propertyIn(line: SourceLine): OrgKeyword[] {
  const [, key, value = ''] = orgLinePatterns.property.exec(line.text) ?? [];
  return key === undefined ? [] : [{ key: key.toLowerCase(), value: value.trim(), line }];
}
