// This module selects the lines of a woven document that appear on the page. The export makes that decision,
// and this module reads it from the export's `ExportedContentTrace`.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { separateAlignmentRows } from '../../pipeline/export/table.js';
import type { ExportedContentTrace } from '../../pipeline/export/trace.js';
import { removeLinesByMask } from '../../pipeline/weave/fragment.js';
import { parseWovenLines, type WovenLine } from '../../pipeline/weave/woven.js';
import { isDirective } from '../../syntax/directive/parse.js';
import {
  type ElementWithAncestors,
  elementsOfType,
  type OrgElement,
  type ParsedOrg,
} from '../../syntax/org/elements.js';
import { indentationOf } from '../../syntax/org/syntax.js';

/**
 * Front-matter keywords such as `#+title:` are always kept, even inside a hidden subtree. A site's own
 * plugins look for these keywords, and a normal build reads them in hidden subtrees too.
 */
const frontMatter = /^(?:title|subtitle|author|email|date|description|keywords|language|filetags)$/;

/**
 * Check whether an element is metadata, such as a keyword or a property drawer. A build does not show metadata,
 * but a site's other unified plugins may read it.
 */
const isForOtherPlugins = ({ type }: OrgElement): boolean =>
  /^(?:keyword|property-drawer|planning|export-block)$/.test(type);

/**
 * Return the sanitised HTML of a transcluded raw HTML element, as `#+html:` lines. Return undefined for any
 * other kind of element.
 */
function sanitisedHtmlLines(element: OrgElement, trace: ExportedContentTrace): WovenLine[] | undefined {
  const [raw] = trace.blocksOf(element).filter((block) => block.type === 'raw');
  const { markdown, code: _, ...line }: WovenLine = element.line;
  if (raw?.format !== 'html' || markdown || !/^(?:keyword|export-block)$/.test(element.type)) return undefined;
  const texts = raw.value.split('\n').map((text) => `${indentationOf(line.text)}#+html: ${text}`);
  return texts.map((text) => ({ ...line, text }));
}

export function stripUnpublishedOrgLines(
  org: ParsedOrg,
  document: string,
  trace: ExportedContentTrace,
): WovenLine[] {
  const dropped = org.lines.map(({ text }) => text.trim() !== '');
  const replaced = new Map<SourceLine, WovenLine[]>();
  const isShown = (element: OrgElement): boolean =>
    trace.blocksOf(element).length > 0 || element.children.some(isShown);
  const isKept = ({ element, section, parents }: ElementWithAncestors): boolean => {
    const isOwn = element.line.file === document;
    const isInVisiblePart = (section.level === 0 || trace.headings.has(section.line)) && parents.every(isShown);
    if (isOwn && element.type === 'keyword' && frontMatter.test(element.name)) return true;
    if (isOwn && isForOtherPlugins(element) && !element.affiliated.some(({ key }) => key === 'results'))
      return (isInVisiblePart && !isDirective(element)) || isShown(element);
    return element.type === 'item' ? parents.slice(-1).every(isShown) : isShown(element);
  };

  for (const { level, line, start } of org.sections)
    if (level > 0 && trace.headings.has(line)) dropped[start] = false;
  // Mark each element's lines as kept or dropped. A parent is visited before its children, so a child can
  // override the mark on its own lines.
  for (const located of org.elements) {
    const { element, parents } = located;
    const sharesFirstLine = parents.at(-1)?.head === element.head && element.type === 'paragraph';
    dropped.fill(!isKept(located), sharesFirstLine ? element.head + 1 : element.start, element.end);
    const html = element.line.file === document ? undefined : sanitisedHtmlLines(element, trace);
    if (!html) continue;
    replaced.set(element.line, html);
    dropped.fill(true, element.head + 1, element.end);
  }
  return removeLinesByMask(org.lines, dropped).flatMap((line) => replaced.get(line) ?? line);
}

/**
 * Remove the parts of tables that are settings for Org rather than content. Examples are a row of `<l>`
 * alignment cookies, and a first column of marks such as `#`.
 */
export function stripOrgSettingsFromTables(lines: readonly WovenLine[]): WovenLine[] {
  const changed = new Map<SourceLine, WovenLine[]>();
  for (const { element } of elementsOfType(parseWovenLines(lines), 'table')) {
    const written = element.body.filter(({ text }) => /^\s*\|(?!-)/.test(text));
    const { rows } = separateAlignmentRows(element.body);
    if (element.line.text.trimStart().startsWith('+') || rows.length === written.length) continue;
    for (const line of written) changed.set(line, []);
    for (const { line, cells } of rows)
      changed.set(line, [{ ...line, text: `${indentationOf(line.text)}| ${cells.join(' | ')} |` }]);
  }
  return lines.flatMap((line) => changed.get(line) ?? line);
}
