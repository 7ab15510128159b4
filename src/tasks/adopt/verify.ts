// This module verifies the result of `eject` before anything is written, by reading the new files as a build
// and Emacs will read them.
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Failure, Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { linesStartingInStrings } from '../../syntax/code/outline.js';
import { parseTransclude } from '../../syntax/directive/transclude.js';
import { trySelectFromLinkedFile } from '../check/base.js';
import { analyseDocumentTangling, tangledTextOf } from '../tangle/plan.js';
import type { EjectedFile } from './inside-out.js';

/**
 * Verify a file that `eject` converted. Apart from the new markers, the file must hold exactly the tangled
 * code. Each new directive must show the same code as the source block that it replaces.
 */
export function verifyEjectedFile(
  { target, markerLines, directives }: EjectedFile,
  after: Files,
  document: string,
): void {
  const source = after.read(target.path);
  const code = source.lines
    .filter((_, index) => !markerLines.has(index + 1))
    .map((line) => `${line}\n`)
    .join('');
  if (
    code !== tangledTextOf(target) ||
    [...markerLines].some((line) => linesStartingInStrings(source).has(line))
  ) {
    throw new Failure(
      'cannot-convert',
      `with markers in it, ${source.name} would not hold the code that tangling gives`,
    );
  }
  for (const { piece, edit } of directives) {
    const [text] = edit.lines;
    if (text === undefined) continue;
    const selection = trySelectFromLinkedFile(
      after,
      parseTransclude({ text, file: document, number: edit.line }),
    );
    const shown = selection?.region.text;
    const isWholeFile = directives.length === 1 && `${shown}\n` === code;
    if (shown === piece.code || isWholeFile) continue;
    throw new Failure('cannot-convert', 'no directive would show exactly this block', {
      place: diagnosticPlaceInLine(piece.block.element.line),
    });
  }
}

/**
 * Verify that the document no longer tangles to any file that `eject` converted. Otherwise Emacs would
 * overwrite that file.
 */
export function verifyEjectedFilesNoLongerTangled(
  conversions: readonly EjectedFile[],
  after: Files,
  document: string,
  isLoaded: boolean,
): void {
  const { targets } = analyseDocumentTangling(after.read(document), after, { isLoaded }, new Report());
  const overwritten = conversions.find(({ target }) => targets.some(({ path }) => path === target.path));
  if (!overwritten) return;
  const { path, place } = overwritten.target;
  throw new Failure('cannot-convert', `Emacs would still tangle over ${after.name(path)}`, { place });
}
