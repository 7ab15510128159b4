import type { Line } from '../../base/diagnostics/diagnostic.js';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { linesOf, perSource, regionOf } from '../../base/files/source.js';
import { ElementParser } from './element-parser.js';
import type { Element, Keyword, Located, Org, Section } from './elements.js';
import { syntax } from './syntax.js';

/** The structure of Org text: sections and elements, each with the lines it stands on. */
export function parseOrg(lines: readonly Line[], isSealed = (_: Line): boolean => false): Org {
  const parser = new ElementParser(lines, isSealed);
  const starts = [...lines.keys()].filter((index) => syntax.heading.test(lines[index]?.text ?? ''));
  const sections: Section[] = [];
  [-1, ...starts].forEach((start, position) => {
    const end = starts[position] ?? lines.length;
    const line = lines[Math.max(start, 0)] ?? { text: '', file: '', number: 1 };
    const [, stars = '', heading = ''] = (start >= 0 && syntax.heading.exec(line.text)) || [];
    let parent = sections.at(-1);
    for (; parent && parent.level >= stars.length; parent = parent.parent) parent.subtreeEnd = start;
    checkNesting(stars.length, 'headings', line);
    const front = frontMatter(parser, lines, start + 1, end);
    const contentStart = front.at(-1)?.end ?? start + 1;
    sections.push({
      level: stars.length,
      ...splitTags(heading.trimEnd()),
      line,
      start: Math.max(start, 0),
      contentStart,
      end,
      subtreeEnd: lines.length,
      parent,
      properties: front.flatMap(({ type, body }) =>
        type === 'property-drawer' ? body.flatMap(propertyIn) : [],
      ),
      elements: front.concat(parser.parse(contentStart, end)),
    });
  });
  return { lines, sections, elements: flatten(sections), unclosed: [...parser.unclosed] };
}

export const orgOf = perSource((source): Org => parseOrg(linesOf(regionOf(source))));

function flatten(sections: readonly Section[]): Located[] {
  const found: Located[] = [];
  const visit = (elements: Element[], section: Section, parents: Element[]): void => {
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

/** A planning line and a property drawer are those only where a section starts. */
function frontMatter(parser: ElementParser, lines: readonly Line[], start: number, end: number): Element[] {
  const startsWith = (index: number, pattern: RegExp): boolean =>
    index < end && pattern.test(lines[index]?.text ?? '');
  const elements: Element[] = [];
  let index = start;
  while (start === 0 && startsWith(index, syntax.comment)) index++;
  if (start > 0 && startsWith(index, syntax.planning)) {
    elements.push(parser.element('planning', index, index + 1));
    index++;
  }
  const closer = startsWith(index, /^\s*:properties:\s*$/i) ? parser.closerOf(index, end) : undefined;
  if (closer === undefined) return elements;
  const body = lines.slice(index + 1, closer);
  // Any other line makes it an ordinary drawer, whose text is published.
  if (!body.every(({ text }) => syntax.property.test(text))) return elements;
  return [...elements, parser.element('property-drawer', index, closer + 1, { body })];
}

function propertyIn(line: Line): Keyword[] {
  const [, key, value = ''] = syntax.property.exec(line.text) ?? [];
  return key === undefined ? [] : [{ key: key.toLowerCase(), value: value.trim(), line }];
}
