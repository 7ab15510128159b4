// This module reports `dropped-file` when a file has disappeared from the page although it still exists. It
// checks the files that a glob or `:modules` showed at the base revision.

import path from 'node:path';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { relativeLinkPath, relativePath } from '../../base/files/paths.js';
import { modulesForDirective } from '../../pipeline/modules/module-sources.js';
import { skippedAsNotLoadedMessage } from '../../pipeline/modules/modules.js';
import { mayHaveCodeOrProse } from '../../pipeline/modules/sections.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { relativeUrlFromOutputToFile } from '../../pipeline/render/renderer.js';
import { isLinkTargetGlob } from '../../pipeline/select/sources.js';
import { collectShownOrHiddenFiles } from '../../pipeline/weave/followed.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';
import type { InMemoryBuild } from '../publish/publish.js';
import { type BaseRevisions, readLinkedSourcesIfPresent, readSourceIfPresent } from './base.js';
import { findDirectiveInEarlierVersion } from './directives.js';
import type { Revision } from './history.js';
import { runCheckOrReportSkipped } from './unchecked.js';

/**
 * Return the files that the old Markdown output showed, but that `:modules` now leaves out. Comparing the
 * sources alone would miss some of them. A change to git's attributes, to `--allow` or to orgweave itself can
 * also drop a file.
 */
function leftOutFilesLinkedAtBase(
  directive: Directive,
  page: string | undefined,
  files: Files,
  then: Files,
): string[] {
  if (page === undefined || !directive.modules) return [];
  const leftOut = modulesForDirective(directive, files).leftOut.map((each) => each.path);
  // The output links to each shown file, either on a line of its own or in a heading. Convert the headings to
  // plain links, so that both kinds can be looked up in one set.
  const lines = leftOut.length > 0 ? readSourceIfPresent(then, page)?.lines : [];
  const links = new Set(
    lines?.map((line) => line.replace(/^#+ \[(.*)\]/, (_, name) => `[\`${name.replaceAll('\\', '')}\`]`)),
  );
  const linkTo = (file: string): string =>
    `[\`${relativePath(path.dirname(directive.line.file), file)}\`](${relativeUrlFromOutputToFile(page, file)})`;
  return leftOut.filter((file) => links.has(linkTo(file)));
}

/**
 * Return the files that a directive showed at a revision. Return none if the directive has changed since then.
 */
function filesShownAt(
  { files: then }: Revision,
  directive: Directive,
  page: string | undefined,
  files: Files,
): string[] {
  const directiveFile = files.read(directive.line.file);
  const before = readSourceIfPresent(then, directiveFile.path);
  if (!before || !findDirectiveInEarlierVersion(directive, before, directiveFile)) return [];
  const sources = readLinkedSourcesIfPresent(then, directive).filter(
    (source) => !directive.modules || mayHaveCodeOrProse(source),
  );
  return [
    ...sources.map((source) => currentPathOf(source.path, files, then)),
    ...leftOutFilesLinkedAtBase(directive, page, files, then),
  ];
}

/**
 * Return the current path of a file that may have been moved. If the file is gone, look for a new file with the
 * same text or the same base name, and fall back to the old path.
 */
function currentPathOf(file: string, files: Files, then: Files): string {
  if (files.kind(file) !== 'missing') return file;
  const isNew = (other: string): boolean =>
    path.extname(other) === path.extname(file) && then.kind(other) !== 'file';
  const isSame = (other: string): boolean =>
    path.basename(other) === path.basename(file) ||
    readSourceIfPresent(files, other)?.text === readSourceIfPresent(then, file)?.text;
  return files.list().filter(isNew).find(isSame) ?? file;
}

/** Explain why a file is not shown. Return undefined if the file is gone, or contains nothing to show. */
function reasonNotShown(file: string, directive: Directive, files: Files): string | undefined {
  const kind = files.kind(file);
  if (kind !== 'file' && kind !== 'unstaged') return undefined;
  if (files.store.isIgnored(file)) return 'ignored by git';
  if (kind === 'unstaged') return 'not staged for this commit';
  if (!directive.modules) return 'the glob no longer takes it';
  const { modules, leftOut, computedLoads } = modulesForDirective(directive, files);
  const nearest = leftOut.findLast((each) => each.path === file || file.startsWith(each.path + path.sep));
  if (modules.includes(file)) return undefined;
  const reason = nearest?.reason ?? skippedAsNotLoadedMessage;
  return reason === skippedAsNotLoadedMessage && computedLoads[0]
    ? `${reason}, though ${computedLoads[0]} loads something that it computes`
    : reason;
}

function checkDocument(
  { files, report }: Project,
  { woven }: ExportedDocument,
  page: string | undefined,
  base: BaseRevisions,
): void {
  const multiFileReferences = woven.references.filter(
    ({ directive }) =>
      !directive.index &&
      (directive.modules || undefinedOnExpectedError(() => isLinkTargetGlob(directive, files))),
  );
  if (multiFileReferences.length === 0) return;
  const taken = collectShownOrHiddenFiles(woven, files);
  for (const { directive } of multiFileReferences) {
    runCheckOrReportSkipped(
      report,
      diagnosticPlaceInLine(directive.line),
      'for files that have left the page',
      () => {
        for (const revision of base.revisions()) {
          for (const file of filesShownAt(revision, directive, page, files).filter(
            (each) => !taken.hasDirective(each),
          )) {
            const reason = reasonNotShown(file, directive, files);
            if (!reason) continue;
            const link = `[[${escapeOrgLinkTarget(relativeLinkPath(directive.line.file, file))}]]`;
            report.add(diagnosticPlaceInLine(directive.line), {
              code: 'dropped-file',
              message: `${files.name(file)} was on the page ${revision.when}, and has left it: ${reason}`,
              hint: `to show it, add "#+transclude: ${link} :prose"; to leave it out for good, "#+transclude: ${link} :disable-auto"`,
            });
          }
        }
      },
    );
  }
}

export function warnOfFilesDroppedFromPage(
  project: Project,
  { chosen, products }: InMemoryBuild,
  base: BaseRevisions,
): void {
  for (const document of chosen) {
    const page = products.find((each) => each.document === document && each.format === 'md');
    checkDocument(project, document, page?.path, base);
  }
}
