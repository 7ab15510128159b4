// This module implements `orgweave eject`. It decides which tangled files become sources, checks that they can
// be written safely, and verifies the result before it writes anything.

import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Report, withPlace } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { withExtension } from '../../base/files/paths.js';
import type { Edit } from '../../base/files/source.js';
import { edited, type Source, sourceFrom } from '../../base/files/source.js';
import { overlay, withWorkingText } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';
import { orgOf } from '../../syntax/org/parse.js';
import { ownSettings } from '../../syntax/org/settings.js';
import { unifiedDiff } from '../check/stale.js';
import { Overwriter } from '../publish/overwrite.js';
import { inWorkingEncoding } from '../publish/saved-text.js';
import { type Survey, surveyTangle, type TangledFile, textOfFile } from '../tangle/plan.js';
import { guardRedactedLines } from '../tangle/redacted.js';
import { transcludedBy } from '../tangle/tangle.js';
import { reportChanges, reportStillTangled, reportUnasked } from './caveats.js';
import { type Conversion, insideOut } from './inside-out.js';
import { exportName, outputsAfter } from './outputs.js';
import { introduction, linkToAdd, type Readme, reportKept, reportLinksTo } from './readme.js';
import { registerWrites, servedName } from './register.js';
import { divide } from './staying.js';
import { TangleSwitch } from './switch-off.js';
import { loaderOf } from './tangled.js';
import { unignoreWrites } from './unignore.js';
import { verifyMoved, verifyUntangled } from './verify.js';

export interface EjectOptions extends ProjectOptions {
  dryRun?: boolean;
  force?: boolean;
  /** If this is true, `.gitignore` gets exceptions for the moved files and the page. */
  unignore?: boolean;
  /** This option names the Markdown file to write the page to, instead of the README. */
  output?: string;
}

export interface EjectResult {
  /**
   * Each change is a file that was written, with its diff. With `dryRun`, it is a file that would be written.
   */
  changes: { file: string; diff: string }[];
  /**
   * If the page does not replace the README, this holds a link to the page for the user to add to the README.
   */
  linkToAdd?: { readme: string; link: string };
  diagnostics: Diagnostic[];
}

/**
 * Return a view of the files as they will be after the writes. The view can read files that git ignores,
 * because tangled files are often ignored.
 */
function filesAfterWrites(writes: readonly Write[], files: Files): Files {
  const pending = new Map(writes.map(({ path, bytes }) => [path, bytes]));
  return files.over({ ...overlay(files.store, pending), isIgnored: () => false });
}

const readExistingFile = (file: string, files: Files): Source | undefined =>
  orNothing(() => filesAfterWrites([], files).read(file));

/** Return the write for one converted file. A file that already exists keeps its encoding and line ends. */
function writeForConversion({ target: { path, mode }, bytes }: Conversion, files: Files): Write {
  const old = readExistingFile(path, files);
  const { text, lines } = sourceFrom(bytes, path, files.name(path));
  if (!old?.lines.length) return inWorkingEncoding(files, { path, mode, bytes }, text);
  return { path, mode, bytes: edited(old, [{ line: 1, count: old.lines.length, lines }]) };
}

/**
 * Report each tangled file that cannot become a source, because it is not a regular file, is an input of the
 * document, or is ignored by git.
 */
function reportUnsafeTargets(
  targets: readonly TangledFile[],
  document: Source,
  unignore: boolean,
  { files, report }: Project,
): void {
  const inputs = [document.path, ...transcludedBy(document, files)];
  // Pretend that the targets exist, so that the ignore check runs on them.
  const asIfPresent = files.over(
    overlay(files.store, new Map(targets.map(({ path }) => [path, Buffer.alloc(0)]))),
  );
  for (const { path: file, place } of targets) {
    const name = files.name(file);
    const isNotRegularFile = ['folder', 'special'].includes(files.kind(file));
    if (isNotRegularFile || inputs.includes(file)) {
      const message = `${name} ${isNotRegularFile ? 'is not a regular file' : 'is an input'}, so no code can move to it`;
      report.add(place, { code: 'unsafe-output', message });
    } else if (!unignore && !orNothing(() => asIfPresent.admit(file))) {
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
 * Return the edit that sets the document's `#+export_file_name:`. A new keyword goes below an opening comment,
 * which may hold settings for Emacs.
 */
function exportFileNameEdit(document: Source, output: string): Edit {
  const lines = [`#+export_file_name: ${output}`];
  const present = ownSettings(orgOf(document)).all('export_file_name').at(-1);
  if (present) return { line: present.line.number, count: 1, lines };
  // Org requires a property drawer for the whole file to come first, so insert the keyword below it.
  const [top] = orgOf(document).sections;
  const opening = top?.elements.findLast(
    (each, index) => index < 2 && /^(?:comment|property-drawer)$/.test(each.type),
  );
  return { line: Math.max(opening?.end ?? 0, top?.contentStart ?? 0) + 1, count: 0, lines };
}

/**
 * Return all the writes that move the code out of the document, after verifying their result in memory. `name`
 * is the path under which the document is built, which may be a symbolic link to it.
 */
function planMove(
  document: Source,
  name: string,
  survey: Survey,
  targets: readonly TangledFile[],
  output: string | undefined,
  project: Project,
): { writes: Write[]; readme: Readme | undefined } {
  const { files, report } = project;
  const tangling = new TangleSwitch(document, survey, targets, files);
  const conversions = targets.map((target) =>
    insideOut(target, files.name(target.path), {
      document,
      settings: survey.settings,
      wouldInherit: (block) => tangling.wouldInherit(block),
      report,
    }),
  );
  const directives = conversions.flatMap((conversion) => conversion.directives);
  const removals = directives.map(({ edit }) => edit);
  const intro =
    output !== undefined && output !== 'README.md'
      ? undefined
      : introduction(
          document,
          name,
          directives.map(({ piece }) => piece.code),
          project,
        );
  const edits = [
    ...(output === undefined ? [] : [exportFileNameEdit(document, output)]),
    ...tangling.additions(),
    ...(intro?.edits ?? []),
    ...tangling.changes(removals),
    ...removals,
  ];
  const writes = [
    ...conversions.map((conversion) => writeForConversion(conversion, files)),
    { path: document.path, bytes: edited(document, edits) },
    ...(intro?.readme.copy ? [intro.readme.copy] : []),
    ...registerWrites(project, document.path, intro?.readme),
  ];

  const after = filesAfterWrites(writes, files);
  for (const conversion of conversions) {
    report.attempt(conversion.target.place, () => verifyMoved(conversion, after, document.path));
  }
  verifyUntangled(conversions, after, document.path, survey.isLoaded);
  return { writes, readme: intro?.readme };
}

/** Move a document's tangled code out to the files that it tangles to, and leave directives in its place. */
export function eject(options: EjectOptions): Promise<EjectResult> {
  return collectDiagnostics<Omit<EjectResult, 'diagnostics'>>(options, { changes: [] }, async (report) => {
    const { force = false, unignore = false } = options;
    const published = new Project(options, report);
    const project = published.over(withWorkingText(published.files.store), report);
    const { files } = project;
    const [file = '', more] = project.required('tangle');
    if (more) throw new UsageError('eject converts one document at a time; name it');
    const document = withPlace(atFile(file), () => files.read(file));
    const name = servedName(project, document.path);
    const isLoaded = loaderOf(document.path, files) !== undefined;
    const survey = withPlace(atFile(file), () => surveyTangle(document, files, { isLoaded }, report));
    const { moving, stays } = divide(survey, files);
    const paths = moving.map(({ path }) => path);
    reportStillTangled(stays, moving.length > 0, document, report);

    reportUnsafeTargets(moving, document, unignore, project);
    const differing = moving.filter(
      (target) => readExistingFile(target.path, files)?.text !== textOfFile(target),
    );
    const overwriter = new Overwriter(project, 'build', { force });
    for (const { path } of differing) overwriter.mayReplace(path);
    if (!force && moving.length > 0) new Overwriter(project, 'edit').mayReplace(document.path);
    if (report.failed) return { changes: [] };

    for (const target of moving) reportChanges(target, report);
    if (paths.includes(withExtension(document.path, 'el'))) reportUnasked(survey, report);
    const output =
      options.output === undefined ? undefined : exportName(options.output, document.path, project);
    const { writes, readme } = planMove(document, name, survey, moving, output, project);
    guardRedactedLines(published, document.path, writes);
    if (report.failed) return { changes: [] };
    // Discard the diagnostics of this trial build. They are reported when the user builds the page.
    const pages = (await outputsAfter(writes, name, published, new Report())).map(({ path }) => path);
    if (unignore) writes.push(...unignoreWrites([...writes.map(({ path }) => path), name, ...pages], files));
    if (pages[0]) reportLinksTo(document.path, pages[0], readme, project);
    const toAdd = output && pages[0] ? linkToAdd(pages[0], document.path, files) : undefined;

    const after = filesAfterWrites(writes, files);
    const changes = writes.map(({ path }) => ({
      file: project.display(path),
      diff: unifiedDiff(files.name(path), readExistingFile(path, files)?.text ?? '', after.read(path).text),
    }));
    if (options.dryRun) return { changes };
    overwriter.write(writes, []);
    if (readme) reportKept(readme, project);
    return { changes, linkToAdd: toAdd && { ...toAdd, readme: project.display(toAdd.readme) } };
  });
}
