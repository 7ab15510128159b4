// This module implements `orgweave eject`. It decides which tangled files become sources, checks that they can
// be written safely, and verifies the result before it writes anything.

import type { ProjectOptions } from '../../api.js';
import { type Diagnostic, diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Report, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { withExtension } from '../../base/files/paths.js';
import type { LineEdit } from '../../base/files/source.js';
import { applyLineEdits, type Source, sourceFromBytes } from '../../base/files/source.js';
import { storeIgnoringCleanFilters, storeWithPendingWrites } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { orgSettingsIgnoringSetupFiles } from '../../syntax/org/settings.js';
import { unifiedDiff } from '../check/stale.js';
import { SafeFileOverwriter } from '../publish/overwrite.js';
import { applyWorkingTreeEncoding } from '../publish/saved-text.js';
import {
  analyseDocumentTangling,
  type TangledAndUnsupportedBlocks,
  type TangledFile,
  tangledTextOf,
} from '../tangle/plan.js';
import { reportSecretsLeakedByTangling } from '../tangle/redacted.js';
import { filesTranscludedBy } from '../tangle/tangle.js';
import {
  reportCodeAlteredByEject,
  reportFilesStillTangled,
  warnOfBlocksLackingTangleArgument,
} from './caveats.js';
import { convertTangledFileToEjected, type EjectedFile } from './inside-out.js';
import { buildWithPendingWrites, exportFileNameFor } from './outputs.js';
import {
  planReadmeIntroduction,
  type ReadmeAsIntroduction,
  reportReadmeLinksToDocument,
  suggestLinkFromReadme,
  warnThatReadmeWasReplaced,
} from './readme.js';
import { planAddingDocumentToConfig, resolveDocumentPathForBuild } from './register.js';
import { partitionEjectableFiles } from './staying.js';
import { TangleHeaderDisabler } from './switch-off.js';
import { findOrgBabelLoadFileCaller } from './tangled.js';
import { planGitignoreExceptions } from './unignore.js';
import { verifyEjectedFile, verifyEjectedFilesNoLongerTangled } from './verify.js';

export interface EjectOptions extends ProjectOptions {
  dryRun?: boolean;
  force?: boolean;
  /**
   * The `--unignore` option adds exceptions to `.gitignore`, so that git can track the page and the files that
   * now hold the code.
   */
  unignore?: boolean;
  /**
   * The `-o` option names a Markdown file to write the page to. By default, the page is written to the README.
   */
  output?: string;
}

export interface EjectResult {
  /**
   * `changes` lists each file that `eject` wrote, with its diff. In a dry run, it lists the files that would be
   * written.
   */
  changes: { file: string; diff: string }[];
  /**
   * When the page is written to a file other than the README, `eject` suggests a link to the page. The user can
   * add that link to the README.
   */
  linkToAdd?: { readme: string; link: string };
  diagnostics: Diagnostic[];
}

/**
 * Return a view of the files as they will be after the writes. The view can read files that git ignores,
 * because tangled files are often ignored.
 */
function filesAfterWrites(writes: readonly FileWrite[], files: Files): Files {
  const pending = new Map(writes.map(({ path, bytes }) => [path, bytes]));
  return files.withStore({ ...storeWithPendingWrites(files.store, pending), isIgnored: () => false });
}

const readExistingFile = (file: string, files: Files): Source | undefined =>
  undefinedOnExpectedError(() => filesAfterWrites([], files).read(file));

/** Return the write for one converted file. A file that already exists keeps its encoding and line ends. */
function writeForConversion({ target: { path, mode }, bytes }: EjectedFile, files: Files): FileWrite {
  const old = readExistingFile(path, files);
  const { text, lines } = sourceFromBytes(bytes, path, files.name(path));
  if (!old?.lines.length) return applyWorkingTreeEncoding(files, { path, mode, bytes }, text);
  return { path, mode, bytes: applyLineEdits(old, [{ line: 1, count: old.lines.length, lines }]) };
}

/**
 * Report each tangled file that `eject` cannot safely move code into. The file must be a regular file that git
 * does not ignore. It must not be the document, or a file that the document transcludes.
 */
function reportUnsafeTargets(
  targets: readonly TangledFile[],
  document: Source,
  unignore: boolean,
  { files, report }: Project,
): void {
  const inputs = [document.path, ...filesTranscludedBy(document, files)];
  // `resolvePublishable` only asks git about files that exist. So pretend that the tangled files already exist,
  // to learn whether git would ignore them.
  const asIfPresent = files.withStore(
    storeWithPendingWrites(files.store, new Map(targets.map(({ path }) => [path, Buffer.alloc(0)]))),
  );
  for (const { path: file, place } of targets) {
    const name = files.name(file);
    const isNotRegularFile = ['folder', 'special'].includes(files.kind(file));
    if (isNotRegularFile || inputs.includes(file)) {
      const message = `${name} ${isNotRegularFile ? 'is not a regular file' : 'is an input'}, so no code can move to it`;
      report.add(place, { code: 'unsafe-output', message });
    } else if (!unignore && !undefinedOnExpectedError(() => asIfPresent.resolvePublishable(file))) {
      const message = `${name} is ignored by git, and would be the only copy of its code`;
      report.add(place, {
        code: 'ignored-file',
        message,
        hint: 'pass --unignore to add an exception to .gitignore',
      });
    }
  }
}

/**
 * Return the edit that sets the document's `#+export_file_name:`. A new keyword goes below any opening comment,
 * because a `-*- mode: org -*-` comment must stay on the first line.
 */
function exportFileNameEdit(document: Source, output: string): LineEdit {
  const lines = [`#+export_file_name: ${output}`];
  const present = orgSettingsIgnoringSetupFiles(parsedOrgOf(document)).keywordsNamed('export_file_name').at(-1);
  if (present) return { line: present.line.number, count: 1, lines };
  // If the document opens with a property drawer, insert the keyword below the drawer. Org requires that drawer
  // to come first.
  const [top] = parsedOrgOf(document).sections;
  const opening = top?.elements.findLast(
    (each, index) => index < 2 && /^(?:comment|property-drawer)$/.test(each.type),
  );
  return { line: Math.max(opening?.end ?? 0, top?.contentStart ?? 0) + 1, count: 0, lines };
}

/**
 * Plan the writes that move the code out of the document, and verify their result in memory. `name` is the path
 * by which `orgweave build` finds the document, and may be a symbolic link.
 */
function planMove(
  document: Source,
  name: string,
  survey: TangledAndUnsupportedBlocks,
  targets: readonly TangledFile[],
  output: string | undefined,
  project: Project,
): { writes: FileWrite[]; readme: ReadmeAsIntroduction | undefined } {
  const { files, report } = project;
  const tangling = new TangleHeaderDisabler(document, survey, targets, files);
  const conversions = targets.map((target) =>
    convertTangledFileToEjected(target, files.name(target.path), {
      document,
      settings: survey.settings,
      wouldInherit: (block) => tangling.wouldInheritTangle(block),
      report,
    }),
  );
  const directives = conversions.flatMap((conversion) => conversion.directives);
  const removals = directives.map(({ edit }) => edit);
  const intro =
    output !== undefined && output !== 'README.md'
      ? undefined
      : planReadmeIntroduction(
          document,
          name,
          directives.map(({ piece }) => piece.code),
          project,
        );
  const edits = [
    ...(output === undefined ? [] : [exportFileNameEdit(document, output)]),
    ...tangling.overridingEdits(),
    ...(intro?.edits ?? []),
    ...tangling.editsToExistingLines(removals),
    ...removals,
  ];
  const writes = [
    ...conversions.map((conversion) => writeForConversion(conversion, files)),
    { path: document.path, bytes: applyLineEdits(document, edits) },
    ...(intro?.readme.copy ? [intro.readme.copy] : []),
    ...planAddingDocumentToConfig(project, document.path, intro?.readme),
  ];

  const after = filesAfterWrites(writes, files);
  for (const conversion of conversions) {
    report.attempt(conversion.target.place, () => verifyEjectedFile(conversion, after, document.path));
  }
  verifyEjectedFilesNoLongerTangled(conversions, after, document.path, survey.isLoaded);
  return { writes, readme: intro?.readme };
}

/** Move a document's tangled code out to the files that it tangles to, and leave directives in its place. */
export function eject(options: EjectOptions): Promise<EjectResult> {
  return runCollectingDiagnostics<Omit<EjectResult, 'diagnostics'>>(
    options,
    { changes: [] },
    async (report) => {
      const { force = false, unignore = false } = options;
      const published = new Project(options, report);
      const project = published.withStore(storeIgnoringCleanFilters(published.files.store), report);
      const { files } = project;
      const [file = '', more] = project.requireDocuments('tangle');
      if (more) throw new UsageError('eject converts one document at a time; name it');
      const document = runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(file), () => files.read(file));
      const name = resolveDocumentPathForBuild(project, document.path);
      const isLoaded = findOrgBabelLoadFileCaller(document.path, files) !== undefined;
      const survey = runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(file), () =>
        analyseDocumentTangling(document, files, { isLoaded }, report),
      );
      const { moving, stays } = partitionEjectableFiles(survey, files);
      const paths = moving.map(({ path }) => path);
      reportFilesStillTangled(stays, moving.length > 0, document, report);

      reportUnsafeTargets(moving, document, unignore, project);
      const differing = moving.filter(
        (target) => readExistingFile(target.path, files)?.text !== tangledTextOf(target),
      );
      const overwriter = new SafeFileOverwriter(project, 'build', { force });
      for (const { path } of differing) overwriter.mayReplace(path);
      if (!force && moving.length > 0) new SafeFileOverwriter(project, 'edit').mayReplace(document.path);
      if (report.failed) return { changes: [] };

      for (const target of moving) reportCodeAlteredByEject(target, report);
      if (paths.includes(withExtension(document.path, 'el'))) warnOfBlocksLackingTangleArgument(survey, report);
      const output =
        options.output === undefined ? undefined : exportFileNameFor(options.output, document.path, project);
      const { writes, readme } = planMove(document, name, survey, moving, output, project);
      reportSecretsLeakedByTangling(published, document.path, writes);
      if (report.failed) return { changes: [] };
      // Discard the diagnostics of this trial build. They are reported when the user builds the page.
      const pages = (await buildWithPendingWrites(writes, name, published, new Report())).map(
        ({ path }) => path,
      );
      if (unignore)
        writes.push(...planGitignoreExceptions([...writes.map(({ path }) => path), name, ...pages], files));
      if (pages[0]) reportReadmeLinksToDocument(document.path, pages[0], readme, project);
      const toAdd = output && pages[0] ? suggestLinkFromReadme(pages[0], document.path, files) : undefined;

      const after = filesAfterWrites(writes, files);
      const changes = writes.map(({ path }) => ({
        file: project.displayPath(path),
        diff: unifiedDiff(files.name(path), readExistingFile(path, files)?.text ?? '', after.read(path).text),
      }));
      if (options.dryRun) return { changes };
      overwriter.write(writes, []);
      if (readme) warnThatReadmeWasReplaced(readme, project);
      return { changes, linkToAdd: toAdd && { ...toAdd, readme: project.displayPath(toAdd.readme) } };
    },
  );
}
