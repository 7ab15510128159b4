// This module implements `orgweave init`. It chooses the files for a first document, and writes that document
// together with its page.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import {
  type Diagnostic,
  type DiagnosticCode,
  diagnosticPlaceAtLineStart,
} from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { walkFolder } from '../../base/files/disk.js';
import { expandFileNamesAndGlobs, shouldExpandAsGlob } from '../../base/files/glob.js';
import { relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { FileWrite } from '../../base/files/write.js';
import { hasExternalGitFolder } from '../../base/git/repository.js';
import { quoteForShellIfNeeded } from '../../base/git/shell.js';
import { reasonToSkipFolder } from '../../pipeline/modules/installed.js';
import type { ModuleDiscoveryResult, PathOmittedFromPage } from '../../pipeline/modules/modules.js';
import { findModules } from '../../pipeline/modules/modules.js';
import { mayHaveCodeOrProse, unambiguousMarkerPairs } from '../../pipeline/modules/sections.js';
import { addTrackedFilesToModules, skippedAsUntrackedMessage } from '../../pipeline/modules/tracked.js';
import { Project } from '../../pipeline/project/project.js';
import { AlreadyReportedError, runCollectingDiagnostics } from '../../pipeline/project/run.js';
import { cacheOrStateFolderPattern } from '../../syntax/code/config.js';
import { configKinds, languageOf } from '../../syntax/code/languages.js';
import { leftOutPathAndReason } from '../check/left-out.js';
import { SafeFileOverwriter } from '../publish/overwrite.js';
import { filesTranscludedBy } from '../tangle/tangle.js';
import { buildWithPendingWrites, exportFileNameFor } from './outputs.js';
import {
  type FileOrGlob,
  namesOfConfiguredPrograms,
  planInitialDocument,
  sourcesOfFilesAndGlobs,
} from './page.js';
import { findHandWrittenReadme, suggestLinkFromReadme, warnThatReadmeWasReplaced } from './readme.js';
import { planAddingDocumentToConfig } from './register.js';
import { findLiterateConfigDocuments } from './tangled.js';
import { planGitignoreExceptions } from './unignore.js';

export interface InitOptions extends Omit<ProjectOptions, 'documents'> {
  /**
   * `sources` lists the files for the page to show, as names or globs. By default, `init` uses the init files,
   * their modules, and the other config files that git tracks.
   */
  sources?: readonly string[];
  mark?: boolean;
  /**
   * The `-o` option names a Markdown file to write the page to. By default, the page is written to the README.
   */
  output?: string;
  /**
   * The `--unignore` option adds exceptions to `.gitignore`, so that git can track the files that `init`
   * writes.
   */
  unignore?: boolean;
}

export interface InitResult {
  written: string[];
  /**
   * `leftOut` lists the files and folders that `init` discovered but did not put on the page. A folder's name
   * ends in a slash.
   */
  leftOut: { file: string; reason: string }[];
  isInRepository: boolean;
  /**
   * When the page is written to a file other than the README, `init` suggests a link to the page. The user can
   * add that link to the README.
   */
  linkToAdd?: { readme: string; link: string };
  /**
   * `largeReadme` is set when `init` has overwritten a hand-written README with a very long page. Its `intro`
   * is the file in which the README's old text was saved.
   */
  largeReadme?: { file: string; size: number; intro: string };
  diagnostics: Diagnostic[];
}

/**
 * Stop if the config is tangled from an Org document, and suggest the `orgweave eject` command that converts
 * it.
 */
function refuseIfTangled(project: Project, found: ModuleDiscoveryResult, code: DiagnosticCode): void {
  const { files, report, repository } = project;
  const tangled = findLiterateConfigDocuments(files, found);
  for (const { document, targets } of tangled) {
    const isIgnored = targets.some((target) => files.store.isIgnored(target.path));
    const name = quoteForShellIfNeeded(project.displayPath(document).replace(/^-/, './-'));
    const command = ['orgweave eject', name, isIgnored && '--unignore', !repository && '--force'];
    report.add(diagnosticPlaceAtLineStart(document), {
      code,
      message: `this config is tangled from ${files.name(document)}, so use eject to convert it`,
      hint: `${repository ? 'commit' : 'back it up'}, then run: ${command.filter(Boolean).join(' ')}`,
    });
  }
  if (tangled.length > 0) throw new AlreadyReportedError();
}

/**
 * Stop if the config already has a document. If the user named the files to show, stop only if `config.org`
 * itself exists.
 */
function refuseIfDocumented(
  project: Project,
  document: string,
  found: ModuleDiscoveryResult | undefined,
): void {
  const { files } = project;
  if (files.kind(document) !== 'missing') {
    refuseIfTangled(project, found ?? findModules(files, project.cwd), 'unsafe-output');
    const hint = 'run "orgweave build", or move it away to start anew';
    throw new Failure('unsafe-output', 'config.org exists already', {
      hint,
      place: diagnosticPlaceAtLineStart(document),
    });
  }
  if (!found) return;
  refuseIfTangled(project, found, 'cannot-convert');
  const showsConfig = (file: string): boolean =>
    filesTranscludedBy(files.read(file), files).some((each) => found.modules.includes(each));
  const other = undefinedOnExpectedError(() => project.chosenDocuments().find(showsConfig));
  if (!other) return;
  const hint = 'run "orgweave build", or name the files for a second document';
  throw new Failure('unsafe-output', `${files.name(other)} shows this config already`, {
    hint,
    place: diagnosticPlaceAtLineStart(other),
  });
}

/**
 * Read a file and return it as a one-item list. Return an empty list if the file has nothing to show on the
 * page.
 */
function readIfShowable({ files }: Project, file: string): Source[] {
  return runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(file), () =>
    [files.read(file)].filter(mayHaveCodeOrProse),
  );
}

function namedEntries(project: Project, patterns: readonly string[], marks: boolean): FileOrGlob[] {
  const { files, cwd } = project;
  const sourcesOf = (some: readonly string[]): Source[] =>
    expandFileNamesAndGlobs(files, cwd, some).flatMap((file) => readIfShowable(project, file));
  const unassigned = new Set(sourcesOf(patterns));
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern): FileOrGlob[] => {
      const matched = sourcesOf([pattern]);
      const sources = matched.filter((source) => unassigned.delete(source));
      const staysGlob =
        !marks &&
        shouldExpandAsGlob(files, cwd, pattern) &&
        sources.length === matched.length &&
        sources.every((each) => languageOf(each).lineComment && unambiguousMarkerPairs(each).length === 0);
      return staysGlob
        ? [{ glob: path.resolve(cwd, pattern), sources }]
        : sources.map((source) => ({ source }));
    });
}

/**
 * Find the config's modules. Unlike a build, also look at files that git ignores, so that `init` can report
 * what it leaves out.
 */
function surveyModules({ files, cwd }: Project): ModuleDiscoveryResult {
  const skipped: PathOmittedFromPage[] = [];
  const skip = (folder: string): boolean => {
    const reason = reasonToSkipFolder(folder, cwd, files);
    if (reason) skipped.push({ path: folder, reason });
    return (
      Boolean(reason) ||
      (cacheOrStateFolderPattern.test(path.basename(folder)) && files.store.isIgnored(folder))
    );
  };
  const found = findModules(
    files,
    cwd,
    files.repository && hasExternalGitFolder(files.repository) && cwd === files.repository.top
      ? undefined
      : files.sites.withoutCopies(walkFolder(cwd, skip).files),
  );
  return { ...found, leftOut: [...skipped, ...found.leftOut] };
}

function foundEntries(project: Project, { modules, configs, leftOut }: ModuleDiscoveryResult): FileOrGlob[] {
  if (modules.length === 0) {
    const main = leftOut.find((each) => configs.some(({ entries }) => entries.includes(each.path)));
    const cause = main
      ? `${project.displayPath(main.path)} is left out (${main.reason})`
      : 'there is no init.el here, nor an init file of Neovim, Vim, a shell or Nix, and git tracks no other config file';
    const orAdd = leftOut.some(({ reason }) => reason === skippedAsUntrackedMessage)
      ? ', or add them to git'
      : '';
    throw new UsageError(`${cause}; name the files to document${orAdd}`);
  }
  return [...new Set(modules.flatMap((file) => readIfShowable(project, file)))].map((source) => ({ source }));
}

function mainSourceOf(
  entries: readonly FileOrGlob[],
  found: ModuleDiscoveryResult | undefined,
  { files }: Project,
): Source | undefined {
  const sources = sourcesOfFilesAndGlobs(entries);
  if (!found) {
    const names = configKinds
      .filter(({ isLanguageExclusive }) => isLanguageExclusive)
      .flatMap(({ startUpFiles }) => startUpFiles);
    return names.flatMap((name) => sources.filter((source) => path.basename(source.path) === name)).at(-1);
  }
  const main = found.configs[0]?.main;
  return main && namesOfConfiguredPrograms(found).length === 1 && found.modules.includes(main)
    ? sources.find((source) => source === files.read(main))
    : undefined;
}

/** Stop if git would ignore any of the new files that the page is built from. */
function refuseIfIgnored(pending: readonly FileWrite[], { files }: Project): void {
  const ignored = pending
    .map((write) => write.path)
    .filter((file) => files.store.isIgnored(file) && !files.isAllowed(file));
  if (!ignored[0]) return;
  throw new Failure(
    'ignored-file',
    `git would ignore ${ignored.map((file) => files.name(file)).join(' and ')}`,
    {
      hint: 'pass --unignore to add exceptions to .gitignore',
      place: diagnosticPlaceAtLineStart(ignored[0]),
    },
  );
}

/** A README larger than this many bytes is too long to serve as an introduction. */
const largeReadmeBytes = 100 * 1024;

/** Write a first `config.org` and build it. Either all the files are written, or none are. */
export function init(options: InitOptions): Promise<InitResult> {
  const nothing = { written: [], leftOut: [], isInRepository: false };
  return runCollectingDiagnostics<Omit<InitResult, 'diagnostics'>>(options, nothing, async (report) => {
    const project = new Project(options, report);
    const { files, cwd, repository } = project;
    const { sources: patterns = [], mark = false } = options;
    const document = files.resolveInProject(path.join(cwd, 'config.org'));
    const loaded = patterns.length > 0 ? undefined : surveyModules(project);
    refuseIfDocumented(project, document, loaded);
    // `init` normally shows the config's modules, plus any other config files that git tracks. With `--mark`,
    // show only the modules, because only modules are given markers.
    const found = loaded && !mark ? addTrackedFilesToModules(files, loaded) : loaded;

    const entries = found ? foundEntries(project, found) : namedEntries(project, patterns, mark);
    const named =
      options.output === undefined ? undefined : exportFileNameFor(options.output, document, project);
    const readme =
      named === undefined || named === 'README.md' ? findHandWrittenReadme(document, files) : undefined;
    const output = named ?? (readme?.isReplaced ? relativePath(cwd, readme.source.path) : 'README.md');
    const pending = [
      ...(readme?.copy ? [readme.copy] : []),
      ...planInitialDocument(
        { document, entries, main: mainSourceOf(entries, found, project), found, readme, output, mark },
        project,
      ),
      ...planAddingDocumentToConfig(project, document, readme),
    ];
    if (!options.unignore) refuseIfIgnored(pending, project);
    const outputs = await buildWithPendingWrites(pending, document, project, report);
    const writes = [...pending, ...outputs];
    if (options.unignore)
      writes.push(
        ...planGitignoreExceptions(
          writes.map((write) => write.path),
          files,
        ),
      );
    const others = outputs.map((write) => write.path).filter((file) => file !== readme?.source.path);
    const overwriter = new SafeFileOverwriter(project, 'build');
    if (!others.every((file) => overwriter.mayReplace(file)) || report.failed) return nothing;
    const toAdd = readme ? undefined : suggestLinkFromReadme(path.resolve(cwd, output), document, files);
    overwriter.write(writes, outputs);
    if (readme && others.length < outputs.length) warnThatReadmeWasReplaced(readme, project);

    const size = outputs.find((write) => write.path === readme?.source.path)?.bytes.length ?? 0;
    // For a long README, `init` suggests writing the page to a separate file. Skip that advice if the page is
    // too large for GitHub to show at all. The `large-output` warning then suggests building a site instead.
    const isTooLarge = report.diagnostics.some(({ code }) => code === 'large-output');
    return {
      written: writes.map((write) => project.displayPath(write.path)),
      leftOut: (found?.leftOut ?? []).map((each) => leftOutPathAndReason(each, project)),
      isInRepository: repository !== undefined,
      linkToAdd: toAdd && { ...toAdd, readme: project.displayPath(toAdd.readme) },
      largeReadme:
        size > largeReadmeBytes && readme?.copy && !isTooLarge
          ? { file: output, size, intro: project.displayPath(readme.copy.path) }
          : undefined,
    };
  });
}
