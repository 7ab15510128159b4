// This module turns one tangled file into a source. It inserts markers into the file, and writes a directive to
// replace each of the file's blocks in the document.

import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { applyLineEdits, type LineEdit, type Source, sourceFromBytes } from '../../base/files/source.js';
import type { OrgSrcBlock } from '../../syntax/babel/blocks.js';
import { beginAndEndMarkersFor } from '../../syntax/code/markers.js';
import type { OrgSettings } from '../../syntax/org/settings.js';
import { indentationOf } from '../../syntax/org/syntax.js';
import { type TangledBlock, type TangledFile, tangledBytesOf } from '../tangle/plan.js';
import {
  countLinesRequiredAtTop,
  directiveTextForMarkedRegion,
  NewMarkerGenerator,
  orgLinkToFile,
  quoteDirectiveValue,
} from './naming.js';

/**
 * An `EjectedFile` is the result of converting one tangled file to a source. It holds the file's new content,
 * with markers. It also holds the document edits that replace each of the file's blocks by a directive.
 */
export interface EjectedFile {
  target: TangledFile;
  bytes: Buffer;
  /**
   * This set holds the line numbers of the markers that `eject` inserted. Every other line of the new file
   * comes from tangling.
   */
  markerLines: Set<number>;
  directives: { piece: TangledBlock; edit: LineEdit }[];
}

interface EjectContext {
  document: Source;
  settings: OrgSettings;
  /**
   * `eject` replaces a source block with a directive. Check whether that directive would inherit a `:tangle`
   * from a `header-args` property. If so, the directive needs `:tangle no`, or Emacs would tangle its code to
   * another file.
   */
  wouldInherit(block: OrgSrcBlock): boolean;
  report: Report;
}

const countLines = (text: string): number => text.split('\n').length - 1;

/**
 * Return a `:rest` property, such as `:rest "-n :exports code"`, that carries a source block's options over to
 * its directive. Options that only affect tangling or evaluation are dropped.
 */
function restPropertyOf(block: OrgSrcBlock, { wouldInherit }: EjectContext): string {
  const own = ['exports', 'noweb-ref']
    .map((name) => block.arguments.get(name))
    .filter((argument) => argument?.line === block.element.line)
    .map((argument) => `:${argument?.name} ${argument?.value}`);
  const numbering = /[-+]n(?:\s*\d+)?/.exec(block.switches)?.[0];
  const rest = [numbering, ...own, wouldInherit(block) && ':tangle no'].filter(Boolean).join(' ');
  return rest && ` :rest ${quoteDirectiveValue(rest)}`;
}

class DirectiveWriter {
  readonly insertions: LineEdit[] = [];
  readonly markerLines = new Set<number>();
  private readonly writer: NewMarkerGenerator;

  constructor(
    private readonly tangled: Source,
    private readonly context: EjectContext,
  ) {
    this.writer = new NewMarkerGenerator(tangled);
  }

  /**
   * Return the directive for a file that is tangled from a single block. The directive normally shows the whole
   * file. If Org's `:comments` option added comments around the code, put markers around the code so that the
   * page omits those comments.
   */
  forOnlyBlock(piece: TangledBlock, first: number, last: number): string {
    const hasComments = piece.after !== '' || piece.before.replace(/^#!.*\n/, '') !== '';
    return hasComments && this.writer.canWrite
      ? this.forBlock(piece, first, last)
      : this.fromLine(1, piece.block);
  }

  /**
   * Return the directive for lines `first` to `last` of the file. Use markers where they are safe, and line
   * numbers otherwise.
   */
  forBlock({ block }: TangledBlock, first: number, last: number): string {
    const { tangled, writer } = this;
    const { document, settings, report } = this.context;
    const name = writer.reserveName(block.name ?? settings.parseHeading(block.section).text);
    if (writer.canInsertBefore(first) && writer.canInsertBefore(last + 1)) {
      const words = beginAndEndMarkersFor(name);
      const [begin, end] = [this.insertMarker(first, words[0]), this.insertMarker(last + 1, words[1])];
      return directiveTextForMarkedRegion(document.path, tangled.path, block.language, begin, end);
    }
    if (first <= countLinesRequiredAtTop(tangled) && writer.canInsertBefore(last + 1)) {
      return this.fromLine(first, block, this.insertMarker(last + 1, `end of ${name}`));
    }
    const cause = writer.canWrite
      ? 'a marker here could change the code'
      : `no comment syntax is known for sure for ${tangled.name}`;
    report.add(diagnosticPlaceInLine(block.element.line), {
      code: 'partly-converted',
      message: `${cause}, so this block is shown by line numbers`,
    });
    const shift = this.insertions.length;
    return `${orgLinkToFile(document.path, tangled.path)} :lines ${first + shift}-${last + shift} :src ${block.language}`;
  }

  private fromLine(first: number, { language }: OrgSrcBlock, end?: string): string {
    const link = orgLinkToFile(this.context.document.path, this.tangled.path);
    return [
      link,
      first > 1 && `:lines ${first}-`,
      `:src ${language}`,
      end && `:end ${quoteDirectiveValue(end)}`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  /** Insert a marker line, and return the search text that finds it. */
  private insertMarker(line: number, text: string): string {
    this.markerLines.add(line + this.insertions.length);
    this.insertions.push({ line, count: 0, lines: [this.writer.commentLineFor(text)] });
    return this.writer.searchTextFor(text);
  }
}

export function convertTangledFileToEjected(
  target: TangledFile,
  name: string,
  context: EjectContext,
): EjectedFile {
  const tangled = sourceFromBytes(tangledBytesOf(target), target.path, name);
  const directiveWriter = new DirectiveWriter(tangled, context);
  let next = 1;
  const directives = target.pieces.map((piece) => {
    const { block, before, code, after } = piece;
    const { element } = block;
    const first = next + countLines(before);
    const last = first + countLines(code);
    next = last + 1 + countLines(after);
    // Delete an empty block together with its name and caption, which would otherwise attach to the next
    // element.
    if (!code)
      return { piece, edit: { line: element.start + 1, count: element.end - element.start, lines: [] } };
    const directive =
      target.pieces.length === 1
        ? directiveWriter.forOnlyBlock(piece, first, last)
        : directiveWriter.forBlock(piece, first, last);
    const lines = [
      `${indentationOf(element.line.text)}#+transclude: ${directive}${restPropertyOf(block, context)}`,
    ];
    return { piece, edit: { line: element.head + 1, count: element.end - element.head, lines } };
  });
  return {
    target,
    bytes: applyLineEdits(tangled, directiveWriter.insertions),
    markerLines: directiveWriter.markerLines,
    directives,
  };
}
