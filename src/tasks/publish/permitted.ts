// This module checks that each output has a path that a build may write to.

import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import { isMarkdownFile } from '../../base/files/paths.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { isShownAsCode } from '../../pipeline/weave/present.js';
import { keywordLinesAllowingUnclosedBlocks } from '../../syntax/markdown/keywords.js';
import type { FileToWriteOrRemove } from './product.js';
import { applyWorkingTreeEncoding } from './saved-text.js';

/**
 * Throw if a directive shows the raw text of a Markdown file that this build also rewrites, because the shown
 * text would be stale at once. For example, a README must not transclude itself, or be shown as code by another
 * document. Transcluding the README as Markdown is fine, because its blocks are then rebuilt.
 */
function refuseIfShown(
  { path: file, document: own }: FileToWriteOrRemove,
  documents: readonly ExportedDocument[],
): void {
  for (const document of documents) {
    for (const { directive, selections } of document.woven.references) {
      const { source } = selections.find(({ region }) => region.source.path === file)?.region ?? {};
      if (!source || (document !== own && !isShownAsCode(directive, file, false))) continue;
      const hint = 'show a file that is not built in place';
      throw new Failure('unsafe-output', `this shows ${source.name}, whose blocks the same build renews`, {
        hint,
        place: diagnosticPlaceInLine(directive.line),
      });
    }
  }
}

/**
 * Check the path of each file that a build would write. Report the files that may not be written, and return
 * the rest with symlinks resolved.
 */
export function filterToWritableOutputs(
  project: Project,
  products: readonly FileToWriteOrRemove[],
  documents: readonly ExportedDocument[],
): FileToWriteOrRemove[] {
  const { files, report } = project;
  const sources = documents.flatMap(({ woven }) =>
    woven.references.flatMap(({ selections }) => selections.map(({ region }) => region.source.path)),
  );
  const inputs = new Set([...sources, ...documents.map(({ exported }) => exported.path)]);
  files.queueAttributeLookup(products.map((product) => product.path));
  const taken = new Set<string>();
  const check = (product: FileToWriteOrRemove): FileToWriteOrRemove | undefined => {
    const real = files.resolveInProject(product.path);
    const name = files.name(real);
    const read = files.alreadyRead(real);
    const hint = 'choose another name, with #+export_file_name: or -o';
    const isPlainPage =
      product.document?.exported.path === real &&
      isMarkdownFile(real) &&
      read &&
      keywordLinesAllowingUnclosedBlocks(read).size === 0;
    // A glob such as `docs/*.md` also matches ordinary pages that have no blocks. Skip such a page silently,
    // unless it is the only document.
    if (isPlainPage && documents.length > 1) return undefined;
    if (isPlainPage) {
      const advice = { hint: 'add a block, outside any code fence; or name another output with -o' };
      throw new Failure('unsafe-output', `${name} has no blocks to renew`, advice);
    }
    if (product.renewal) refuseIfShown(product, documents);
    else if (inputs.has(real) || (read && product.format && !hasOrgweaveBanner(read.text))) {
      throw new Failure('unsafe-output', `${name} is an input, so it cannot be an output too`, { hint });
    }
    if (taken.has(real)) throw new Failure('unsafe-output', `two outputs would both be ${name}`, { hint });
    if (['folder', 'special'].includes(files.kind(real))) {
      throw new Failure('unsafe-output', `${name} is not a regular file`, { hint });
    }
    taken.add(real);
    const placed = { ...product, path: real };
    return product.format && !product.renewal
      ? applyWorkingTreeEncoding(files, placed, product.bytes.toString())
      : placed;
  };
  return products.flatMap((product) => report.attempt(product.place, () => check(product)) ?? []);
}
