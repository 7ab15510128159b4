// Turns one tangled file into a source: markers for the file, and a directive for each of its blocks.

import { at } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { type Edit, edited, type Source, sourceFrom } from '../../base/files/source.js';
import type { SourceBlock } from '../../syntax/babel/blocks.js';
import { markerWords } from '../../syntax/code/markers.js';
import type { Settings } from '../../syntax/org/settings.js';
import { indentationOf } from '../../syntax/org/syntax.js';
import { bytesOfFile, type Piece, type TangledFile } from '../tangle/plan.js';
import { betweenMarkers, linkTo, MarkerWriter, pinnedLines, quoted } from './naming.js';

/** A tangled file with markers in it, and the edits that make the document point at them. */
export interface Conversion {
  target: TangledFile;
  bytes: Buffer;
  /** The lines of the new file that tangling does not give. */
  markerLines: Set<number>;
  directives: { piece: Piece; edit: Edit }[];
}

interface Setting {
  document: Source;
  settings: Settings;
  /** Whether a block transcluded in this one's place would be tangled to some other file. */
  wouldInherit(block: SourceBlock): boolean;
  report: Report;
}

const countLines = (text: string): number => text.split('\n').length - 1;

/** The block's switches and header arguments that affect the page. Those for tangling or running are dropped. */
function restOf(block: SourceBlock, { wouldInherit }: Setting): string {
  const own = ['exports', 'noweb-ref']
    .map((name) => block.arguments.get(name))
    .filter((argument) => argument?.line === block.element.line)
    .map((argument) => `:${argument?.name} ${argument?.value}`);
  const numbering = /[-+]n(?:\s*\d+)?/.exec(block.switches)?.[0];
  const rest = [numbering, ...own, wouldInherit(block) && ':tangle no'].filter(Boolean).join(' ');
  return rest && ` :rest ${quoted(rest)}`;
}

class Pointer {
  readonly insertions: Edit[] = [];
  readonly markerLines = new Set<number>();
  private readonly writer: MarkerWriter;

  constructor(
    private readonly tangled: Source,
    private readonly setting: Setting,
  ) {
    this.writer = new MarkerWriter(tangled);
  }

  /** A file's only block needs no markers, unless to keep what `:comments` adds off the page. */
  toOnly(piece: Piece, first: number, last: number): string {
    const hasComments = piece.after !== '' || piece.before.replace(/^#!.*\n/, '') !== '';
    return hasComments && this.writer.canWrite
      ? this.toPart(piece, first, last)
      : this.fromLine(1, piece.block);
  }

  toPart({ block }: Piece, first: number, last: number): string {
    const { tangled, writer } = this;
    const { document, settings, report } = this.setting;
    const name = writer.name(block.name ?? settings.heading(block.section).text);
    if (writer.fitsBefore(first) && writer.fitsBefore(last + 1)) {
      const words = markerWords(name);
      const [begin, end] = [this.insert(first, words[0]), this.insert(last + 1, words[1])];
      return betweenMarkers(document.path, tangled.path, block.language, begin, end);
    }
    if (first <= pinnedLines(tangled) && writer.fitsBefore(last + 1)) {
      return this.fromLine(first, block, this.insert(last + 1, `end of ${name}`));
    }
    const cause = writer.canWrite
      ? 'a marker here could change the code'
      : `no comment syntax is known for sure for ${tangled.name}`;
    report.add(at(block.element.line), {
      code: 'partly-converted',
      message: `${cause}, so this block is shown by line numbers`,
    });
    const shift = this.insertions.length;
    return `${linkTo(document.path, tangled.path)} :lines ${first + shift}-${last + shift} :src ${block.language}`;
  }

  private fromLine(first: number, { language }: SourceBlock, end?: string): string {
    const link = linkTo(this.setting.document.path, this.tangled.path);
    return [link, first > 1 && `:lines ${first}-`, `:src ${language}`, end && `:end ${quoted(end)}`]
      .filter(Boolean)
      .join(' ');
  }

  /** Returns the search that finds the new line. */
  private insert(line: number, text: string): string {
    this.markerLines.add(line + this.insertions.length);
    this.insertions.push({ line, count: 0, lines: [this.writer.line(text)] });
    return this.writer.search(text);
  }
}

export function insideOut(target: TangledFile, name: string, setting: Setting): Conversion {
  const tangled = sourceFrom(bytesOfFile(target), target.path, name);
  const pointer = new Pointer(tangled, setting);
  let next = 1;
  const directives = target.pieces.map((piece) => {
    const { block, before, code, after } = piece;
    const { element } = block;
    const first = next + countLines(before);
    const last = first + countLines(code);
    next = last + 1 + countLines(after);
    // An empty block goes with its name and caption, which would else pass to whatever follows.
    if (!code)
      return { piece, edit: { line: element.start + 1, count: element.end - element.start, lines: [] } };
    const directive =
      target.pieces.length === 1 ? pointer.toOnly(piece, first, last) : pointer.toPart(piece, first, last);
    const lines = [`${indentationOf(element.line.text)}#+transclude: ${directive}${restOf(block, setting)}`];
    return { piece, edit: { line: element.head + 1, count: element.end - element.head, lines } };
  });
  return { target, bytes: edited(tangled, pointer.insertions), markerLines: pointer.markerLines, directives };
}
