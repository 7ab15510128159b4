// This module writes the directives that show a file named on the command line of `init`, without inserting
// markers into the file.
import type { Source } from '../../base/files/source.js';
import {
  type LineWithUniqueText,
  type SubsectionLineRange,
  subsectionsOf,
} from '../../pipeline/modules/sections.js';
import { languageOf } from '../../syntax/code/languages.js';
import { orgLinkToFile, quoteDirectiveValue } from './naming.js';

/**
 * A `GeneratedDocumentSubsection` is a heading in the document that `init` writes, with the directives under
 * that heading.
 */
export interface GeneratedDocumentSubsection {
  title?: string;
  /**
   * `depth` is how deeply the subsection is nested. A subsection directly under its file's heading has depth 0.
   */
  depth: number;
  directives: string[];
}

function directiveFor(piece: SubsectionLineRange, source: Source, document: string): string {
  const link = orgLinkToFile(document, source.path, piece.as === 'prose' ? piece.after?.word : undefined);
  if (piece.as === 'code') return `${link} :src ${languageOf(source).name}`;
  if (piece.as === 'region')
    return `${link} :region ${/\s/.test(piece.pair.name) ? quoteDirectiveValue(piece.pair.name) : piece.pair.name}`;
  const { before, hasHeader, level } = piece;
  const properties = [
    before && `:end ${quoteDirectiveValue(before.word)}`,
    hasHeader && ':no-first-heading',
    level && `:level ${level}`,
  ];
  return [link, ':prose', ...properties].filter(Boolean).join(' ');
}

export function planSubsectionsWithoutMarkers(
  source: Source,
  document: string,
  level: number,
  start?: LineWithUniqueText,
): GeneratedDocumentSubsection[] {
  return subsectionsOf(source, level, start).map(({ title, pieces }) => ({
    title,
    depth: 0,
    directives: pieces.map((piece) => directiveFor(piece, source, document)),
  }));
}
