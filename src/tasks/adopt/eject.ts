// `eject`: decides what moves, guards the targets, and writes the verified result.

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
  /** Add exceptions to `.gitignore` for the moved files and the page. */
  unignore?: boolean;
  /** The page, where it is not to be the README. */
  output?: string;
}

export interface EjectResult {
  /** What was written, or with `dryRun` would be. */
  changes: { file: string; diff: string }[];
  /** For a README that is left alone. */
  linkToAdd?: { readme: string; link: string };
  diagnostics: Diagnostic[];
}

/** The files as they will be after the writes. Those that git ignores can be read too, as tangled ones often are. */
function afterWrites(writes: readonly Write[], files: Files): Files {
  const pending = new Map(writes.map(({ path, bytes }) => [path, bytes]));
  return files.over({ ...overlay(files.store, pending), isIgnored: () => false });
}

const savedText = (file: string, files: Files): Source | undefined =>
  orNothing(() => afterWrites([], files).read(file));

/** A file that is there already keeps its encoding and line ends. */
function writeFor({ target: { path, mode }, bytes }: Conversion, files: Files): Write {
  const old = savedText(path, files);
  const { text, lines } = sourceFrom(bytes, path, files.name(path));
  if (!old?.lines.length) return inWorkingEncoding(files, { path, mode, bytes }, text);
  return { path, mode, bytes: edited(old, [{ line: 1, count: old.lines.length, lines }]) };
}

/** Reports each target that cannot become a source. */
function guardTargets(
  targets: readonly TangledFile[],
  document: Source,
  unignore: boolean,
  { files, report }: Project,
): void {
  const inputs = [document.path, ...transcludedBy(document, files)];
  // Only a file that exists is refused as ignored.
  const asIfPresent = files.over(
    overlay(files.store, new Map(targets.map(({ path }) => [path, Buffer.alloc(0)]))),
  );
  for (const { path: file, place } of targets) {
    const name = files.name(file);
    const isOdd = ['folder', 'special'].includes(files.kind(file));
    if (isOdd || inputs.includes(file)) {
      const message = `${name} ${isOdd ? 'is not a regular file' : 'is an input'}, so no code can move to it`;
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

/** Sets the document's `#+export_file_name:`, below a first line that may hold settings for Emacs. */
function naming(document: Source, output: string): Edit {
  const lines = [`#+export_file_name: ${output}`];
  const present = ownSettings(orgOf(document)).all('export_file_name').at(-1);
  if (present) return { line: present.line.number, count: 1, lines };
  // A drawer of properties for the whole file has to come first.
  const [top] = orgOf(document).sections;
  const opening = top?.elements.findLast(
    (each, index) => index < 2 && /^(?:comment|property-drawer)$/.test(each.type),
  );
  return { line: Math.max(opening?.end ?? 0, top?.contentStart ?? 0) + 1, count: 0, lines };
}

/** Every write of the move, verified. `name` is the path that the document is built under. */
function move(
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
    ...(output === undefined ? [] : [naming(document, output)]),
    ...tangling.additions(),
    ...(intro?.edits ?? []),
    ...tangling.changes(removals),
    ...removals,
  ];
  const writes = [
    ...conversions.map((conversion) => writeFor(conversion, files)),
    { path: document.path, bytes: edited(document, edits) },
    ...(intro?.readme.copy ? [intro.readme.copy] : []),
    ...registerWrites(project, document.path, intro?.readme),
  ];

  const after = afterWrites(writes, files);
  for (const conversion of conversions) {
    report.attempt(conversion.target.place, () => verifyMoved(conversion, after, document.path));
  }
  verifyUntangled(conversions, after, document.path, survey.isLoaded);
  return { writes, readme: intro?.readme };
}

/** Moves a document's tangled code out to its files, and leaves directives in its place. */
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

    guardTargets(moving, document, unignore, project);
    const differing = moving.filter((target) => savedText(target.path, files)?.text !== textOfFile(target));
    const overwriter = new Overwriter(project, 'build', { force });
    for (const { path } of differing) overwriter.mayReplace(path);
    if (!force && moving.length > 0) new Overwriter(project, 'edit').mayReplace(document.path);
    if (report.failed) return { changes: [] };

    for (const target of moving) reportChanges(target, report);
    if (paths.includes(withExtension(document.path, 'el'))) reportUnasked(survey, report);
    const output =
      options.output === undefined ? undefined : exportName(options.output, document.path, project);
    const { writes, readme } = move(document, name, survey, moving, output, project);
    guardRedactedLines(published, document.path, writes);
    if (report.failed) return { changes: [] };
    // Problems of the page itself are reported when it is built.
    const pages = (await outputsAfter(writes, name, published, new Report())).map(({ path }) => path);
    if (unignore) writes.push(...unignoreWrites([...writes.map(({ path }) => path), name, ...pages], files));
    if (pages[0]) reportLinksTo(document.path, pages[0], readme, project);
    const toAdd = output && pages[0] ? linkToAdd(pages[0], document.path, files) : undefined;

    const after = afterWrites(writes, files);
    const changes = writes.map(({ path }) => ({
      file: project.display(path),
      diff: unifiedDiff(files.name(path), savedText(path, files)?.text ?? '', after.read(path).text),
    }));
    if (options.dryRun) return { changes };
    overwriter.write(writes, []);
    if (readme) reportKept(readme, project);
    return { changes, linkToAdd: toAdd && { ...toAdd, readme: project.display(toAdd.readme) } };
  });
}
