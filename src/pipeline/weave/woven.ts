import type { Line } from '../../base/diagnostics/diagnostic.js';
import type { Region } from '../../base/files/source.js';
import { dedent } from '../../syntax/code/indentation.js';
import { markersOf } from '../../syntax/code/markers.js';
import type { Directive } from '../../syntax/directive/directive.js';
import type { Org } from '../../syntax/org/elements.js';
import { parseOrg } from '../../syntax/org/parse.js';
import type { Selection } from '../select/selection.js';

/** Code on its way from a source to the page. It is never parsed as Org. */
export interface Code {
  text: string;
  region: Region;
}

/** A line of the woven document, which still knows the file and line it came from. */
export interface WovenLine extends Line {
  /** On the first line of a block that is otherwise empty: the block's content. */
  code?: Code;
  /** Composed by us from a source file; its zero-width spaces are escapes. */
  generated?: boolean;
}

/** A directive that was followed, and what it chose; nothing if it failed. */
export interface Reference {
  directive: Directive;
  selections: Selection[];
}

export interface Woven {
  lines: WovenLine[];
  references: Reference[];
  /** Directives that were not followed, because their subtree is not published or they are switched off. */
  dormant: Line[];
}

/** A block that holds a region. Its delimiters count as the directive's own line. */
export function codeBlock(
  directive: Directive,
  region: Region,
  language: string | undefined,
  hideMarkers: boolean,
): WovenLine[] {
  const isShown = (_: string, index: number): boolean =>
    !markersOf(region.source).byLine.has(region.first + index);
  const text = dedent(hideMarkers ? region.text.split('\n').filter(isShown).join('\n') : region.text);
  const kind = directive.block?.kind ?? 'src';
  const opening = [`#+begin_${kind}`, language, directive.rest].filter(Boolean).join(' ');
  return [
    { ...directive.line, text: opening, code: { text, region } },
    { ...directive.line, text: `#+end_${kind}` },
  ];
}

export function parseWoven(lines: readonly WovenLine[]): Org {
  return parseOrg(lines, (line) => 'code' in line);
}

export function generatedLine({ file, number }: Pick<Line, 'file' | 'number'>, text: string): WovenLine {
  return { file, number, text, generated: true };
}
