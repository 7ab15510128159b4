// This module reports `dropped-file` for a file that a glob or `:modules` showed at the base revision, and that
// still exists but is no longer on the page.

import path from 'node:path';
import { at } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { linkPath, relativePath } from '../../base/files/paths.js';
import { modulesFor } from '../../pipeline/modules/module-sources.js';
import { notLoaded } from '../../pipeline/modules/modules.js';
import { hasSomethingToShow } from '../../pipeline/modules/sections.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { urlFrom } from '../../pipeline/render/renderer.js';
import { hasGlob } from '../../pipeline/select/sources.js';
import { takenBy } from '../../pipeline/weave/followed.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import type { Publication } from '../publish/publish.js';
import { type Base, sourceIn, sourcesIn } from './base.js';
import { formerLine } from './directives.js';
import type { Revision } from './history.js';
import { runCheck } from './unchecked.js';

/**
 * Return the files that `:modules` leaves out, but that had a section in the Markdown output at the base
 * revision. The old sources alone cannot reveal this when the cause lies outside them: in git's attributes, in
 * `--allow`, or in a new version of orgweave.
 */
function leftOutFilesLinkedAtBase(
  directive: Directive,
  page: string | undefined,
  files: Files,
  then: Files,
): string[] {
  if (page === undefined || !directive.modules) return [];
  const leftOut = modulesFor(directive, files).leftOut.map((each) => each.path);
  // The link to a file is either on a line of its own or in a heading. Convert headings to the first form.
  const lines = leftOut.length > 0 ? sourceIn(then, page)?.lines : [];
  const links = new Set(
    lines?.map((line) => line.replace(/^#+ \[(.*)\]/, (_, name) => `[\`${name.replaceAll('\\', '')}\`]`)),
  );
  const linkTo = (file: string): string =>
    `[\`${relativePath(path.dirname(directive.line.file), file)}\`](${urlFrom(page, file)})`;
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
  const before = sourceIn(then, directiveFile.path);
  if (!before || !formerLine(directive, before, directiveFile)) return [];
  const sources = sourcesIn(then, directive).filter(
    (source) => !directive.modules || hasSomethingToShow(source),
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
    path.basename(other) === path.basename(file) || sourceIn(files, other)?.text === sourceIn(then, file)?.text;
  return files.list().filter(isNew).find(isSame) ?? file;
}

/** Explain why a file is not shown. Return undefined if the file is gone, or contains nothing to show. */
function reasonNotShown(file: string, directive: Directive, files: Files): string | undefined {
  const kind = files.kind(file);
  if (kind !== 'file' && kind !== 'unstaged') return undefined;
  if (files.store.isIgnored(file)) return 'ignored by git';
  if (kind === 'unstaged') return 'not staged for this commit';
  if (!directive.modules) return 'the glob no longer takes it';
  const { modules, leftOut, computedLoads } = modulesFor(directive, files);
  const nearest = leftOut.findLast((each) => each.path === file || file.startsWith(each.path + path.sep));
  if (modules.includes(file)) return undefined;
  const reason = nearest?.reason ?? notLoaded;
  return reason === notLoaded && computedLoads[0]
    ? `${reason}, though ${computedLoads[0]} loads something that it computes`
    : reason;
}

function checkDocument(
  { files, report }: Project,
  { woven }: Document,
  page: string | undefined,
  base: Base,
): void {
  const multiFileReferences = woven.references.filter(
    ({ directive }) => !directive.index && (directive.modules || orNothing(() => hasGlob(directive, files))),
  );
  if (multiFileReferences.length === 0) return;
  const taken = takenBy(woven, files);
  for (const { directive } of multiFileReferences) {
    runCheck(report, at(directive.line), 'for files that have left the page', () => {
      for (const revision of base.revisions()) {
        for (const file of filesShownAt(revision, directive, page, files).filter(
          (each) => !taken.hasDirective(each),
        )) {
          const reason = reasonNotShown(file, directive, files);
          if (!reason) continue;
          const link = `[[${escapeLink(linkPath(directive.line.file, file))}]]`;
          report.add(at(directive.line), {
            code: 'dropped-file',
            message: `${files.name(file)} was on the page ${revision.when}, and has left it: ${reason}`,
            hint: `to show it, add "#+transclude: ${link} :prose"; to leave it out for good, "#+transclude: ${link} :disable-auto"`,
          });
        }
      }
    });
  }
}

export function checkDropped(project: Project, { chosen, products }: Publication, base: Base): void {
  for (const document of chosen) {
    const page = products.find((each) => each.document === document && each.format === 'md');
    checkDocument(project, document, page?.path, base);
  }
}
