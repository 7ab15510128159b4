// This module reports the warnings of `eject`. They cover source blocks that cannot move out of the document,
// and blocks whose code changes when it moves to a file.

import { diagnosticPlaceAtLineStart, diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Source } from '../../base/files/source.js';
import { coderefLabelPattern, hasBlockSwitch, unescapedBodyOf } from '../../syntax/babel/blocks.js';
import { isEmacsLisp } from '../../syntax/languages/emacs-lisp/org.js';
import type { TangledAndUnsupportedBlocks, TangledFile } from '../tangle/plan.js';
import type { UnconvertedTangleTarget } from './staying.js';

/**
 * Warn about each block that will look different on the page after its code moves to a file, because noweb
 * references are expanded or `(ref:)` labels are removed.
 */
export function reportCodeAlteredByEject({ pieces }: TangledFile, report: Report): void {
  for (const { block, code } of pieces) {
    const warn = (message: string, hint: string): void =>
      report.add(diagnosticPlaceInLine(block.element.line), { code: 'partly-converted', message, hint });
    const body = unescapedBodyOf(block.element);
    const expanded = (body.match(/<<\S.{0,200}?>>/g) ?? []).filter((reference) => !code.includes(reference));
    if (expanded.length > 0) {
      warn(
        `this moves with ${expanded.join(', ')} expanded, and the page will show all of that code`,
        'the blocks behind it stay in the document, as copies; if any is private, move it out of these markers',
      );
    }
    if (hasBlockSwitch(block.switches, 'r') && coderefLabelPattern(block.switches).test(body)) {
      warn('this moves without its (ref:) labels', 'links to them need another target');
    }
  }
}

/**
 * This hint is shown when a block appears not to be tangled. `org-babel-load-file` would tangle the block
 * anyway, and orgweave cannot find every call to that function. For example, the call may be outside the
 * project.
 */
const loadFileHint =
  'if org-babel-load-file loads this document, first add: #+property: header-args:emacs-lisp :tangle yes';

/** Warn about each Emacs Lisp block that has no `:tangle` and no name, since its code ends up in no file. */
export function warnOfBlocksLackingTangleArgument(
  { blocks, settings }: TangledAndUnsupportedBlocks,
  report: Report,
): void {
  for (const { element, section, language, arguments: given, name } of blocks) {
    const isIntentional =
      given.has('tangle') || given.has('noweb-ref') || name || settings.isCommented(section);
    if (!isEmacsLisp(language) || isIntentional) continue;
    report.add(diagnosticPlaceInLine(element.line), {
      code: 'partly-converted',
      message: 'this block has no :tangle, so it stays here and is in no file',
      hint: loadFileHint,
    });
  }
}

/**
 * Report each tangled file that `eject` cannot convert. Report warnings if `eject` converts at least one other
 * file, and errors if it converts none.
 */
export function reportFilesStillTangled(
  stays: readonly UnconvertedTangleTarget[],
  movesAny: boolean,
  document: Source,
  report: Report,
): void {
  if (!movesAny && stays.length === 0) {
    const problem = { message: 'no block of this document is tangled', hint: loadFileHint };
    report.add(diagnosticPlaceAtLineStart(document.path), { code: 'cannot-convert', ...problem });
  }
  for (const { subject, place, cause } of stays) {
    const why = cause.code === 'outside-root' ? 'it is not a file of this project' : cause.message;
    const message = `${subject} stays as it is, still tangled: ${why}`;
    report.add(place, movesAny ? { code: 'partly-converted', message } : cause);
  }
}
