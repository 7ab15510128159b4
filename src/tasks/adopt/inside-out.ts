import { at } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { type Edit, edited, type Source, sourceFrom } from '../../base/files/source.js';
import { linesInStrings } from '../../syntax/code/lines.js';
import type { Settings } from '../../syntax/org/settings.js';
import { indentationOf } from '../../syntax/org/syntax.js';
import { bytesOfFile, type Piece, type TangledFile } from '../tangle/plan.js';
import { betweenMarkers, linkTo, MarkerWriter, quoted } from './naming.js';

/** A tangled file with markers in it, and the edits that make the document point at them. */
export interface Conversion {
  target: TangledFile;
  bytes: Buffer;
  /** The lines of the new file that tangling does not give. */
  markerLines: Set<number>;
  directives: { piece: Piece; edit: Edit }[];
}

const countLines = (text: string): number => text.split('\n').length - 1;

/** What the block's own line said that matters to the page. All else there was for tangling or running it. */
function restOf({ block }: Piece): string {
  const own = ['exports', 'noweb-ref']
    .map((name) => block.arguments.get(name))
    .filter((argument) => argument?.line === block.element.line);
  const numbering = /[-+]n(?:\s*\d+)?/.exec(block.switches)?.[0];
  const rest = [numbering, ...own.map((argument) => `:${argument?.name} ${argument?.value}`)]
    .filter(Boolean)
    .join(' ');
  return rest && ` :rest ${quoted(rest)}`;
}

export function insideOut(
  target: TangledFile,
  name: string,
  document: Source,
  settings: Settings,
  report: Report,
): Conversion {
  const tangled = sourceFrom(bytesOfFile(target), target.path, name);
  const writer = new MarkerWriter(tangled);
  const markerLines = new Set<number>();
  const insertions: Edit[] = [];
  const insert = (line: number, text: string): void => {
    markerLines.add(line + insertions.length);
    insertions.push({ line, count: 0, lines: [writer.line(text)] });
  };
  // These lines work only at the top of a file.
  const pinned =
    tangled.lines
      .slice(0, 2)
      .findLastIndex((line) => /^#!|^<\?|-\*-.*-\*-|coding[:=]|^---$|^# *(?:syntax|escape)=/.test(line)) + 1;

  let next = 1;
  const directives = target.pieces.map((piece) => {
    const { block, before, code, after } = piece;
    const first = next + countLines(before);
    const last = first + countLines(code);
    next = last + 1 + countLines(after);
    const { language, element } = block;
    const link = linkTo(document.path, target.path);
    const canMark = (line: number): boolean =>
      writer.canWrite && line > pinned && !linesInStrings(tangled).has(line);
    const marker = writer.name(block.name ?? settings.heading(block.section).text);
    const directive = (): string => {
      if (canMark(first) && canMark(last + 1)) {
        insert(first, `${marker}_begin`);
        insert(last + 1, `${marker}_end`);
        return betweenMarkers(
          document.path,
          target.path,
          language,
          writer.search(`${marker}_begin`),
          writer.search(`${marker}_end`),
        );
      }
      if (first <= pinned && canMark(last + 1)) {
        insert(last + 1, `end of ${marker}`);
        return `${link}${first > 1 ? ` :lines ${first}-` : ''} :src ${language} :end ${quoted(writer.search(`end of ${marker}`))}`;
      }
      const cause = writer.canWrite
        ? 'a marker would land inside a string'
        : `${name} has no comments to put markers in`;
      report.add(at(element.line), {
        code: 'partly-converted',
        message: `${cause}, so this block is shown by line numbers`,
      });
      return `${link} :lines ${first + insertions.length}-${last + insertions.length} :src ${language}`;
    };
    const lines = code
      ? [`${indentationOf(element.line.text)}#+transclude: ${directive()}${restOf(piece)}`]
      : [];
    // An empty block goes with its name and caption, which would else pass to whatever follows.
    const start = code ? element.head : element.start;
    return { piece, edit: { line: start + 1, count: element.end - start, lines } };
  });
  return { target, bytes: edited(tangled, insertions), markerLines, directives };
}
