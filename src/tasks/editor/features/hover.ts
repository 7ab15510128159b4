import { type DiagnosticPlace, diagnosticPlaceInLine } from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { Report } from '../../../base/diagnostics/report.js';
import { isMarkdownFile } from '../../../base/files/paths.js';
import type { Region } from '../../../base/files/source.js';
import { convertMarkdownBlocksToOrg } from '../../../pipeline/render/org/markdown.js';
import { splitExcerptIntoRegions } from '../../../pipeline/select/selection.js';
import { weaveOneDirective } from '../../../pipeline/weave/weave.js';
import type { WovenLine } from '../../../pipeline/weave/woven.js';
import { zeroWidthSpace } from '../../../syntax/org/literal.js';
import type { EditorCursor } from '../cursor.js';
import { directiveElementAt, tagFilterOfDocument } from '../directives.js';

export interface HoverPreview {
  place: DiagnosticPlace;
  /** The origin names the files and lines that the text comes from, such as `init.el:4-18`. */
  origin: string;
  language: string;
  text: string;
}

/** These limits cap the size of a hover, because a larger one would slow down the editor's highlighting. */
const hoverLimits = { origins: 8, lines: 500, characters: 50_000 };

function originOf(regions: Region[]): string {
  const names = regions
    .slice(0, hoverLimits.origins)
    .map(({ source, first, last }) => `${source.name}:${first}${last > first ? `-${last}` : ''}`);
  return [...names, ...(regions.length > names.length ? [`${regions.length - names.length} more`] : [])].join(
    ', ',
  );
}

/**
 * Choose the text and language of a hover. If the directive produces one source block, show just the code. If
 * it shows Markdown files, show their Markdown. Otherwise show the woven Org.
 */
function contentOf(lines: WovenLine[], regions: Region[]): Pick<HoverPreview, 'language' | 'text'> {
  const [opening] = lines;
  if (opening?.code && lines.length === 2) {
    return { language: /^#\+begin_\w+ ([^-+:]\S*)/.exec(opening.text)?.[1] ?? '', text: opening.code.text };
  }
  if (regions.every(({ source }) => isMarkdownFile(source.path))) {
    return { language: 'markdown', text: regions.map(({ text }) => text).join('\n\n') };
  }
  const textOf = ({ text, code, generated }: WovenLine): string[] => [
    generated ? text.replaceAll(zeroWidthSpace, '') : text,
    ...(code ? [code.text] : []),
  ];
  return { language: 'org', text: convertMarkdownBlocksToOrg(lines).flatMap(textOf).join('\n') };
}

function truncateToLimits(text: string): string {
  const start = text.slice(0, hoverLimits.characters).split('\n', hoverLimits.lines).join('\n');
  return start === text ? text : `${start.replace(/\p{Surrogate}$/u, '')}\n…`;
}

/** Return a preview of what the directive under the cursor will show on the page. */
export function hoverPreviewAt(cursor: EditorCursor): HoverPreview | undefined {
  const { files } = cursor.project;
  const located = directiveElementAt(cursor);
  const woven =
    located &&
    undefinedOnExpectedError(() =>
      weaveOneDirective(located, files, tagFilterOfDocument(cursor.source, files), new Report()),
    );
  if (!located || !woven?.selections.length) return undefined;
  const regions = woven.selections.flatMap(({ region }) => splitExcerptIntoRegions(region));
  const { language, text } = contentOf(woven.lines, regions);
  return {
    place: diagnosticPlaceInLine(located.element.line),
    origin: originOf(regions),
    language,
    text: truncateToLimits(text),
  };
}
