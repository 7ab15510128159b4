// This module watches a project's files and triggers rebuilds, for `serve` and `build --watch`.

import { statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProjectOptions } from '../../api.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { walkFolder } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { folderAndAncestors, folderContainsPath } from '../../base/files/paths.js';
import { fileStatFingerprint } from '../../base/files/system.js';
import { gitContextWithoutInheritedEnv, listFilesHoldingGitState } from '../../base/git/repository.js';
import { globalIgnoreOrAttributesPath } from '../../base/git/settings.js';
import { configFileName } from '../../pipeline/project/config.js';
import { defaultDocumentNames, Project } from '../../pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../pipeline/project/run.js';

const pollMilliseconds = 150;
const settleMilliseconds = 40;

const statusOf = (file: string): ReturnType<typeof statSync> =>
  undefinedOnExpectedError(() => statSync(file, { throwIfNoEntry: false }));

const fingerprint = (paths: readonly string[]): string => paths.map(fileStatFingerprint).join();

/** Return the files, such as `.gitignore` and `.gitattributes`, that hold git's rules for the given paths. */
function gitRulesFor({ repository, root }: Files, paths: readonly string[]): string[] {
  const folders = new Set(paths.flatMap((each) => [...folderAndAncestors(each)]));
  const governing = [...folders].filter((folder) => !repository || folderContainsPath(repository.top, folder));
  return [
    ...[root, ...governing].flatMap((folder) =>
      ['.gitignore', '.gitattributes'].map((name) => path.join(folder, name)),
    ),
    // Ignore a git failure here, because the build has already reported it.
    ...(['ignore', 'attributes'] as const).flatMap(
      (kind) =>
        undefinedOnExpectedError(
          () => globalIgnoreOrAttributesPath(repository ?? gitContextWithoutInheritedEnv(root), kind),
          ignoreAnyFailure,
        ) ?? [],
    ),
    ...(repository ? listFilesHoldingGitState(repository) : []),
  ];
}

/**
 * Return the paths to watch after a build. Folders are included, because a folder's timestamp changes when a
 * file is added or removed, which can change what a glob matches.
 */
function pathsToWatch(files: Files): string[] {
  // If git fails, treat the folder as ignored, so that nothing inside it is watched. The build has already
  // reported the failure, and has listed no files.
  const isIgnored = (folder: string): boolean =>
    undefinedOnExpectedError(() => files.store.isIgnored(folder), ignoreAnyFailure) ?? true;
  const folders = [...files.listed.keys()].flatMap((folder) => walkFolder(folder, isIgnored).folders);
  const parentFolders = [...files.consulted].map((file) => path.dirname(file));
  return [
    ...files.consulted,
    ...folders,
    ...gitRulesFor(files, [...new Set([...parentFolders, ...folders])]),
    ...defaultDocumentNames.map((name) => path.join(files.root, name)),
  ];
}

/**
 * Run `work` once, and again whenever a file that it read or looked for changes.
 *
 * The files are polled, because file-system events miss two cases. When an editor saves by renaming, the events
 * keep following the old file. And a file cannot be watched if its folder does not exist yet.
 */
export async function* watchProject<Result extends object>(
  options: ProjectOptions,
  emptyResult: Result,
  work: (project: Project) => Promise<Result>,
): AsyncGenerator<Result & { diagnostics: Diagnostic[] }> {
  let paths: string[] = [];
  let previous = '';
  for (;;) {
    const started = Date.now();
    let files: Files | undefined;
    const result = await runCollectingDiagnostics(options, emptyResult, async (report) => {
      const project = new Project(options, report);
      files = project.files;
      try {
        return await work(project);
      } catch (error) {
        // After the first run, the arguments are known to be valid. A later usage error can only mean that a
        // file is missing, perhaps because it is being saved. Report the error and keep watching.
        throw error instanceof UsageError && paths.length > 0
          ? new Failure('missing-file', error.message)
          : error;
      }
    });
    const faultySettingsFiles = result.diagnostics
      .map(({ file }) => path.resolve(options.cwd ?? '.', file))
      .filter((file) => [configFileName, '.env'].includes(path.basename(file)));
    paths = [...new Set([...(files ? pathsToWatch(files) : paths), ...faultySettingsFiles])];
    const seen = fingerprint(paths);
    // If a file changed during the build, the build may have read its old content, so build again at once.
    // Writing the outputs also counts as such a change, which costs one extra build.
    const changedDuringRun =
      paths.some((file) => Number(statusOf(file)?.ctimeMs) >= started - settleMilliseconds) &&
      seen !== previous;
    previous = seen;
    yield result;
    while (!changedDuringRun && fingerprint(paths) === seen) await sleep(pollMilliseconds);
    await sleep(settleMilliseconds);
  }
}
