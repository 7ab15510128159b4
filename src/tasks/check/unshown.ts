// This module reports `unshown-file` when a document lists a config's files one by one, and a newly added file
// is missing from that list.

import path from 'node:path';
import { computeOnce } from '../../base/collections/memoized.js';
import { diagnosticPlaceAtLineStart, diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { isOrgOrMarkdownFile, relativeLinkPath } from '../../base/files/paths.js';
import { pathsInFolder } from '../../base/git/folders.js';
import { findModules } from '../../pipeline/modules/modules.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { collectShownOrHiddenFiles } from '../../pipeline/weave/followed.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';
import type { InMemoryBuild } from '../publish/publish.js';
import type { BaseRevisions } from './base.js';
import { runCheckOrReportSkipped } from './unchecked.js';

function checkDocument(
  { files, report }: Project,
  document: ExportedDocument,
  isNamed: (file: string) => boolean,
  base: BaseRevisions,
): void {
  const { references } = document.woven;
  if (references.some(({ directive }) => directive.modules && !directive.index)) return;
  const lastInFolder = new Map(
    references.flatMap(({ directive, selections }) =>
      selections
        .filter(({ region }) => !directive.index && !isOrgOrMarkdownFile(region.source.path))
        .map(
          ({ region }) =>
            [path.dirname(region.source.path), { directive, sibling: region.source.path }] as const,
        ),
    ),
  );
  // Do the cheap test first: is there a file that no document names, in the same folder as a shown file?
  // Usually there is none, and git does not need to be started.
  const unread = [...lastInFolder].flatMap(([folder, { sibling }]) =>
    pathsInFolder(folder).filter(
      (file) => path.extname(file) === path.extname(sibling) && !isNamed(file) && files.kind(file) === 'file',
    ),
  );
  const revisions = unread.length > 0 ? base.revisions() : [];
  const fresh = unread.filter(
    (file) => revisions.length > 0 && revisions.every((each) => each.files.kind(file) !== 'file'),
  );
  const { modules = [] } = fresh.length > 0 ? findModules(files, path.dirname(document.exported.path)) : {};
  for (const file of fresh.filter((each) => modules.includes(each))) {
    const { line } = lastInFolder.get(path.dirname(file))?.directive ?? {};
    report.add(line ? diagnosticPlaceInLine(line) : diagnosticPlaceAtLineStart(document.path), {
      code: 'unshown-file',
      message: `${files.name(file)} is new, and no document shows it, although the files beside it are shown`,
      hint: `add "#+transclude: [[${escapeOrgLinkTarget(relativeLinkPath(line?.file ?? document.path, file))}]] :prose"; or "#+transclude: [[./**]] :modules all" for it and all later ones`,
    });
  }
}

export function warnOfNewFilesNotOnPage(
  project: Project,
  { documents, chosen }: InMemoryBuild,
  base: BaseRevisions,
): void {
  const takenByEach = computeOnce(() =>
    documents.all().map(({ woven }) => collectShownOrHiddenFiles(woven, project.files)),
  );
  const namedByAny = (file: string): boolean => takenByEach().some((taken) => taken.isNamed(file));
  for (const document of chosen) {
    runCheckOrReportSkipped(project.report, diagnosticPlaceAtLineStart(document.path), 'for new files', () =>
      checkDocument(project, document, namedByAny, base),
    );
  }
}
