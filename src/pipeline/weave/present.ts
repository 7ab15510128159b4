import { isOrgFile } from '../../base/files/paths.js';
import type { Region } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markersOf } from '../../syntax/code/markers.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { partsOf } from '../select/selection.js';
import { codeBlock } from './code-block.js';
import { indexTable } from './index-table.js';
import { headerOf, headingLine, proseLines } from './prose.js';
import { generatedLine, type WovenLine } from './woven.js';

interface Surroundings {
  isGlob: boolean;
  /** Where the directive's own headings go. */
  level: number;
  /** Weaves a region as Org: its top headings at `level` if there is one, under a heading of `below` if there is one. */
  asOrg(region: Region, level?: number, below?: number): WovenLine[];
}

/** Whether the region goes into a block as it is, and is not read as Org. */
export function isShownAsCode({ block, region, form }: Directive, file: string, isGlob: boolean): boolean {
  if (block) return /^(?:src|example|export)$/.test(block.kind);
  return Boolean(region || form) || (isGlob && !isOrgFile(file));
}

/** The lines that take a directive's place. */
export function present(
  directive: Directive,
  regions: Region[],
  { isGlob, level, asOrg }: Surroundings,
): WovenLine[] {
  const { line, block, index, prose } = directive;
  if (index) return indexTable(directive, index, regions.flatMap(partsOf));

  const content = (region: Region): WovenLine[] => {
    const { source, text } = region;
    if (!text.trim()) return [];
    if (isShownAsCode(directive, source.path, isGlob)) {
      return codeBlock(
        directive,
        region,
        block ? block.language : languageOf(source).name,
        (number) => Boolean(directive.region) && markersOf(source).byLine.has(number),
      );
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
  };
  return regions.flatMap((region) => {
    const fileHeading = isGlob ? region.source.name : undefined;
    if (prose) return proseLines(directive, region, level, headerOf(region) ?? fileHeading);
    return fileHeading
      ? [generatedLine(line, headingLine(level, fileHeading)), ...content(region)]
      : content(region);
  });
}
