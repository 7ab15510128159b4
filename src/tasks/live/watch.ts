// Tells when to build again, for `serve` and `build --watch`.

import { statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProjectOptions } from '../../api.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { anyFailure, orNothing } from '../../base/diagnostics/or-nothing.js';
import { Failure } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { walkFolder } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { foldersUpFrom, isWithin } from '../../base/files/paths.js';
import { changeStamp } from '../../base/files/system.js';
import { gitStateFiles, plainContext } from '../../base/git/repository.js';
import { userFile } from '../../base/git/settings.js';
import { configName } from '../../pipeline/project/config.js';
import { defaultDocuments, Project } from '../../pipeline/project/project.js';
import { collectDiagnostics } from '../../pipeline/project/run.js';

const pollMilliseconds = 150;
const settleMilliseconds = 40;

const statusOf = (file: string): ReturnType<typeof statSync> =>
  orNothing(() => statSync(file, { throwIfNoEntry: false }));

const fingerprint = (paths: readonly string[]): string => paths.map(changeStamp).join();

/** The files that say what git ignores or converts, for these paths. */
function gitRulesFor({ repository, root }: Files, paths: readonly string[]): string[] {
  const folders = new Set(paths.flatMap((each) => [...foldersUpFrom(each)]));
  const governing = [...folders].filter((folder) => !repository || isWithin(repository.top, folder));
  return [
    ...[root, ...governing].flatMap((folder) =>
      ['.gitignore', '.gitattributes'].map((name) => path.join(folder, name)),
    ),
    // Where git cannot say, the build has failed with that cause.
    ...(['ignore', 'attributes'] as const).flatMap(
      (kind) => orNothing(() => userFile(repository ?? plainContext(root), kind), anyFailure) ?? [],
    ),
    ...(repository ? gitStateFiles(repository) : []),
  ];
}

/** A folder's own time changes when a file comes or goes, which can change what a glob matches. */
function pathsBehind(files: Files): string[] {
  // Where git cannot say, the build has failed with that cause, and lists nothing.
  const isIgnored = (folder: string): boolean =>
    orNothing(() => files.store.isIgnored(folder), anyFailure) ?? true;
  const folders = [...files.listed.keys()].flatMap((folder) => walkFolder(folder, isIgnored).folders);
  const holders = [...files.consulted].map((file) => path.dirname(file));
  return [
    ...files.consulted,
    ...folders,
    ...gitRulesFor(files, [...new Set([...holders, ...folders])]),
    ...defaultDocuments.map((name) => path.join(files.root, name)),
  ];
}

/**
 * Does the work now, and again whenever a file that it read, or did not find, changes.
 * It polls by path, since file-system events follow the old file when an editor saves by renaming,
 * and cannot be had for a file in a folder that does not exist yet.
 */
export async function* watchProject<Result extends object>(
  options: ProjectOptions,
  nothing: Result,
  work: (project: Project) => Promise<Result>,
): AsyncGenerator<Result & { diagnostics: Diagnostic[] }> {
  let paths: string[] = [];
  let previous = '';
  for (;;) {
    const started = Date.now();
    let files: Files | undefined;
    const result = await collectDiagnostics(options, nothing, async (report) => {
      const project = new Project(options, report);
      files = project.files;
      try {
        return await work(project);
      } catch (error) {
        // After one good run, a usage error can only mean a missing file, perhaps one that is being saved.
        throw error instanceof UsageError && paths.length > 0
          ? new Failure('missing-file', error.message)
          : error;
      }
    });
    const complaints = result.diagnostics
      .map(({ file }) => path.resolve(options.cwd ?? '.', file))
      .filter((file) => [configName, '.env'].includes(path.basename(file)));
    paths = [...new Set([...(files ? pathsBehind(files) : paths), ...complaints])];
    const seen = fingerprint(paths);
    // What changed while the work ran may have been read before it changed. Its own outputs cause one idle round.
    const wasDisturbed =
      paths.some((file) => Number(statusOf(file)?.ctimeMs) >= started - settleMilliseconds) &&
      seen !== previous;
    previous = seen;
    yield result;
    while (!wasDisturbed && fingerprint(paths) === seen) await sleep(pollMilliseconds);
    await sleep(settleMilliseconds);
  }
}
