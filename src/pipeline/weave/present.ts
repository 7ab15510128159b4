// This module decides whether a selected region is shown as code, as Org, as prose or as a table.

import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, isOrgFile } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markerIndexOf } from '../../syntax/code/markers.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { splitExcerptIntoRegions } from '../select/selection.js';
import { weaveCodeBlock } from './code-block.js';
import { createLinkToSourceFile } from './generated-markdown.js';
import { weavePackageIndexTable, weaveTableOfUserOptions } from './index-table.js';
import { weaveTableOfKeyBindings } from './key-table.js';
import { keysAndPackagesIn } from './outcomes.js';
import { fileHeaderTitleOf, formatOrgHeading, weaveAsProse } from './prose.js';
import { createGeneratedOrgLine, type WovenLine, weaveMarkdownNode } from './woven.js';

export interface RegionWeavingContext {
  files: Files;
  isGlob: boolean;
  /** `level` is the outline level for the top headings that the directive produces. */
  level: number;
  /** Return the name by which the page refers to a file. */
  nameOf(source: Source): string;
  /**
   * Weave a region as Org. `level` is the outline level to which the region's top headings move. `below` is the
   * level of the heading under which the region is inserted.
   */
  asOrg(region: Region, level?: number, below?: number): WovenLine[];
}

/** Return whether a directive shows a file verbatim in a block, instead of parsing it as Org or Markdown. */
export function isShownAsCode(
  { block, region, form, prose }: Directive,
  file: string,
  isGlob: boolean,
): boolean {
  if (block) return /^(?:src|example|export)$/.test(block.kind);
  if (prose && isMarkdownFile(file)) return false;
  return Boolean(region || form) || (isGlob && !isOrgFile(file) && !isMarkdownFile(file));
}

/** Return a paragraph that holds a file's name as a link to that file. */
export function weaveParagraphLinkingToFile({ line }: Directive, source: Source, name: string): WovenLine[] {
  const children = [createLinkToSourceFile(line.file, source.path, name)];
  return [
    createGeneratedOrgLine(line, ''),
    ...weaveMarkdownNode(line, { type: 'paragraph', children }),
    createGeneratedOrgLine(line, ''),
  ];
}

function presentContent(
  directive: Directive,
  region: Region,
  { isGlob, level, asOrg }: RegionWeavingContext,
): WovenLine[] {
  const { line, block } = directive;
  const { source, text } = region;
  if (!text.trim()) return [];
  if (isShownAsCode(directive, source.path, isGlob)) {
    const isMarker = (number: number): boolean => markerIndexOf(source).byLine.has(number);
    const language = block ? block.language : languageOf(source).name;
    return weaveCodeBlock(directive, region, language, { isHidden: directive.region && isMarker });
  }
  if (block) {
    return [
      { ...line, text: `#+begin_${block.kind}` },
      ...asOrg(region),
      { ...line, text: `#+end_${block.kind}` },
    ];
  }
  if (isGlob) return asOrg(region, level + 1, level);
  return asOrg(region, directive.level === undefined ? undefined : level);
}

/** Return the woven lines that replace a directive, given the regions that it selected. */
export function weaveSelectedRegions(
  directive: Directive,
  regions: Region[],
  surroundings: RegionWeavingContext,
): WovenLine[] {
  const { line, index, noFirstHeading, linksFile } = directive;
  const { isGlob, level, nameOf } = surroundings;
  if (index === 'options') return weaveTableOfUserOptions(line, regions.flatMap(splitExcerptIntoRegions));
  if (index) {
    const outcomes = keysAndPackagesIn(regions.flatMap(splitExcerptIntoRegions), directive, surroundings.files);
    return (index === 'keys' ? weaveTableOfKeyBindings : weavePackageIndexTable)(line, outcomes, nameOf);
  }
  return regions.flatMap((region) => {
    const { source } = region;
    const isProse = directive.prose && !isMarkdownFile(source.path);
    const summary = isProse && !noFirstHeading ? fileHeaderTitleOf(region) : undefined;
    const title = summary ?? (isGlob ? nameOf(source) : undefined);
    const place = isProse ? { file: source.path, number: region.first } : line;
    const heading = title === undefined ? [] : [formatOrgHeading(level, title), ...(isProse ? [''] : [])];
    return [
      ...heading.map((text) => createGeneratedOrgLine(place, text)),
      ...(linksFile ? weaveParagraphLinkingToFile(directive, source, nameOf(source)) : []),
      ...(isProse
        ? weaveAsProse(directive, region, title === undefined ? level : level + 1)
        : presentContent(directive, region, surroundings)),
    ];
  });
}
