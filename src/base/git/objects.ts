// This module reads, stores and looks up git commits and blobs.
import { resourceLimits } from '../diagnostics/limits.js';
import { pathRelativeToRepositoryTop, type Repository, runGit, runGitForBytes } from './run.js';

const maxBatchBytes = 2 * resourceLimits.fileBytes;

/** Return the id of the commit that `revision` names, or undefined if it names no commit. */
export function resolveCommitId(repository: Repository, revision: string): string | undefined {
  const words = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
  return runGit(repository, words, { answers: [1] }) || undefined;
}

type BlobLookupResult = { id: string; size: number } | undefined;

/**
 * Look up several blobs by name, with one git process. The result may be shorter than the list of names,
 * because git stops at the first blob that a partial clone has not downloaded.
 */
function lookUpUntilUnfetched(repository: Repository, names: string[]): BlobLookupResult[] {
  const input = names.map((name) => `${name.replaceAll('\n', ' ')}\n`).join('');
  const lines = runGitForBytes(repository, ['cat-file', '--batch-check'], { input, answers: [128] }).toString();
  return (lines.match(/.+/g) ?? []).map((line) => {
    const [, id, size] = /^(\w+) blob (\d+)$/.exec(line) ?? [];
    return id ? { id, size: Number(size) } : undefined;
  });
}

/**
 * Return the blob id and size for each object name, such as `HEAD:init.el`. The item is undefined if the
 * repository does not have that blob.
 */
export function lookUpBlobIdsAndSizes(repository: Repository, names: string[]): BlobLookupResult[] {
  const blobs: BlobLookupResult[] = [];
  while (blobs.length < names.length) {
    blobs.push(...lookUpUntilUnfetched(repository, names.slice(blobs.length)));
    if (blobs.length < names.length) blobs.push(undefined);
  }
  return blobs;
}

/**
 * Read blobs in one batch, in the given order. Skip any blob that exceeds the file size limit or would take the
 * batch over its memory limit.
 */
export function readBlobs(repository: Repository, ids: string[]): Map<string, Buffer> {
  let total = 0;
  const wanted = lookUpUntilUnfetched(repository, ids).flatMap((blob) => {
    if (!blob || blob.size > resourceLimits.fileBytes || total + blob.size > maxBatchBytes) return [];
    total += blob.size;
    return [blob];
  });
  const output = runGitForBytes(repository, ['cat-file', '--batch'], {
    input: wanted.map(({ id }) => `${id}\n`).join(''),
  });
  const blobs = new Map<string, Buffer>();
  let offset = 0;
  for (const { id, size } of wanted) {
    const start = output.indexOf('\n', offset) + 1;
    blobs.set(id, output.subarray(start, start + size));
    offset = start + size + 1;
  }
  return blobs;
}

/** Return the bytes that git would write if it checked out a blob at the path `file`, with filters applied. */
export function readBlobAsCheckedOut(repository: Repository, file: string, id: string): Buffer {
  return runGitForBytes(repository, [
    'cat-file',
    '--filters',
    `--path=${pathRelativeToRepositoryTop(repository, file)}`,
    id,
  ]);
}

/**
 * Store bytes as `git add` would store them for the given file, and return the blob id. `core.safecrlf` is
 * turned off, because orgweave chose the line endings and git should not reject them.
 */
export function storeBlob(
  repository: Repository,
  file: string,
  input: Buffer,
  settings: string[] = [],
): string {
  const options = ['core.safecrlf=false', ...settings].flatMap((setting) => ['-c', setting]);
  const words = ['hash-object', '-w', '--stdin', `--path=${pathRelativeToRepositoryTop(repository, file)}`];
  return runGit(repository, [...options, ...words], { input });
}

/**
 * Store a file's exact bytes as a blob, and return its id. The user can recover the content with `git show`
 * until git prunes the blob.
 */
export function storeBackupBlob(repository: Repository, file: string): string {
  return runGit(repository, ['hash-object', '-w', '--no-filters', '--', file]);
}

/** Return the blob id that `git add` would give the file, after filters and other conversions. */
export function blobIdOfWorkingFile(repository: Repository, file: string): string {
  return runGit(repository, ['hash-object', '--', pathRelativeToRepositoryTop(repository, file)]);
}

/** Return the blob ids of the named files in each of the revisions. Pass the revision `:0` for the index. */
export function blobIdsAtRevisions(repository: Repository, revisions: string[], names: string[]): string[] {
  const objects = revisions.flatMap((revision) => [...new Set(names)].map((name) => `${revision}:${name}`));
  return lookUpBlobIdsAndSizes(repository, objects).flatMap((blob) => blob?.id ?? []);
}

/**
 * Return true if the file had this blob id in a commit on any local or remote branch. Stashes are not searched,
 * because a stash may hold an uncommitted edit.
 */
export function isBlobInFileHistory(repository: Repository, file: string, id: string): boolean {
  const words = [
    'log',
    '-1',
    '--format=%H',
    '--no-show-signature',
    '--branches',
    '--remotes',
    `--find-object=${id}`,
  ];
  return (
    runGit(repository, [
      '--literal-pathspecs',
      ...words,
      '--',
      pathRelativeToRepositoryTop(repository, file),
    ]) !== ''
  );
}
