// This module prepares transcluded Org for insertion: it marks omitted lines, applies filters and shifts
// headings.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { Region } from '../../base/files/source.js';
import { sourceLinesOfRegion } from '../../base/files/source.js';
import type { Directive } from '../../syntax/directive/directive.js';
import {
  isFootnoteDefinitionsOnlySection,
  type OrgSection,
  type ParsedOrg,
} from '../../syntax/org/elements.js';
import { orgLinePatterns } from '../../syntax/org/syntax.js';
import type { TagFilter } from '../../syntax/org/tags.js';
import { type Excerpt, splitExcerptIntoRegions } from '../select/selection.js';
import { ellipsis } from './code-block.js';
import type { WovenLine } from './woven.js';
import { parseWovenLines } from './woven.js';

/** Return a paragraph with an ellipsis, which marks the lines that were omitted before a region. */
export function ellipsisForSkippedLines({ source, first }: Region): SourceLine[] {
  return ['', ellipsis, ''].map((text) => ({ text, file: source.path, number: first - 1 }));
}

/** Return the lines of an excerpt, with an ellipsis paragraph wherever lines were omitted. */
export function excerptLinesWithGapEllipses(excerpt: Excerpt): SourceLine[] {
  return splitExcerptIntoRegions(excerpt).flatMap((part, index) => [
    ...(index > 0 ? ellipsisForSkippedLines(part) : []),
    ...sourceLinesOfRegion(part),
  ]);
}

/** Return a flag for each line, which is true if a filter such as `:only-contents` removes the line. */
function droppedLines(
  { lines, sections, elements }: ParsedOrg,
  directive: Directive,
  tags: TagFilter,
): boolean[] {
  const dropped = lines.map(() => false);
  const excluded = new Set(directive.excludeElements);
  const first = sections[1];
  const opensWithHeading = lines.slice(0, first?.start).every(({ text }) => orgLinePatterns.blank.test(text));
  const dropsHeading = (section: OrgSection): boolean => {
    if (directive.onlyContents) return true;
    return (
      Boolean(directive.noFirstHeading) &&
      section === first &&
      (opensWithHeading || directive.keyword === 'transclude')
    );
  };
  for (const section of sections.slice(1)) {
    const wasAskedFor = section === first && Boolean(directive.search || directive.byId);
    // A tag such as `:noexport:` hides a subtree, but the tag is on the heading. If a filter removes that
    // heading, remove the whole subtree too, or its text would be published.
    const isPrivate = dropsHeading(section) && !wasAskedFor && tags.hidesOwnSubtree(section);
    if (isPrivate || (excluded.has('headline') && !wasAskedFor)) {
      dropped.fill(true, section.start, section.subtreeEnd);
    } else if (dropsHeading(section)) dropped.fill(true, section.start, section.contentStart);
  }
  for (const { element } of elements) {
    // Do not apply `:exclude-elements` to transcluded Markdown here, because `weaveMarkdownExcerpt` has already
    // done so.
    const type = (element.line as WovenLine).markdown ? undefined : element.type;
    if ((type && excluded.has(type)) || excluded.has('section')) dropped.fill(true, element.start, element.end);
  }
  // When `#+include:` selects a named block or drawer, `:only-contents` removes its opening and closing lines.
  const [only, second] = sections[0]?.elements ?? [];
  if (
    directive.keyword === 'include' &&
    directive.noFirstHeading &&
    directive.search &&
    only &&
    !second &&
    !first
  ) {
    if (only.children.length > 0 && only.type !== 'plain-list') {
      dropped.fill(true, only.start, only.head + 1).fill(true, only.end - 1, only.end);
    }
  }
  return dropped;
}

/**
 * Apply a directive's `:only-contents`, `:no-first-heading` and `:exclude-elements` filters to lines of Org.
 */
export function applyHeadingAndElementFilters(
  lines: SourceLine[],
  directive: Directive,
  tags: TagFilter,
): SourceLine[] {
  if (!directive.onlyContents && !directive.noFirstHeading && !directive.excludeElements) return lines;
  return removeLinesByMask(lines, droppedLines(parseWovenLines(lines), directive, tags));
}

export function removeLinesByMask(lines: readonly SourceLine[], dropped: readonly boolean[]): SourceLine[] {
  const kept: SourceLine[] = [];
  lines.forEach((line, index) => {
    if (!dropped[index]) kept.push(line);
    // Leave a blank line in place of the removed lines, so that the paragraphs on either side do not merge.
    else if (!dropped[index + 1] && [kept.at(-1), lines[index + 1]].every((each) => each?.text.trim())) {
      kept.push({ file: line.file, number: line.number, text: '' });
    }
  });
  return kept;
}

const levelOf = ({ text }: SourceLine): number | undefined => orgLinePatterns.heading.exec(text)?.[1]?.length;

export function topHeadingLevel(lines: readonly SourceLine[]): number | undefined {
  const top = lines.reduce((least, line) => Math.min(least, levelOf(line) ?? least), Infinity);
  return top === Infinity ? undefined : top;
}

export function shiftHeadings(lines: SourceLine[], shift: number): SourceLine[] {
  if (shift === 0) return lines;
  return lines.map((line) => {
    const level = levelOf(line);
    return level === undefined
      ? line
      : { ...line, text: '*'.repeat(Math.max(1, level + shift)) + line.text.slice(level) };
  });
}

/**
 * A list of sections may end with some that are not published. Return the index of the first of those trailing
 * sections, or the list's length if there are none.
 */
export function indexAfterLastPublishedSection(sections: readonly OrgSection[], tags: TagFilter): number {
  return (
    sections.findLastIndex(
      (section) =>
        section.level === 0 || !(tags.isHidden(section) || isFootnoteDefinitionsOnlySection(section)),
    ) + 1
  );
}
