// Reads, stores and looks up git's commits and blobs.
import { limits } from '../diagnostics/limits.js';
import { git, gitBytes, nameIn, type Repository } from './run.js';

const batchBytes = 2 * limits.fileBytes;

/** The id of the commit that `revision` names, if it names one. */
export function commitId(repository: Repository, revision: string): string | undefined {
  const words = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
  return git(repository, words, { answers: [1] }) || undefined;
}

type Blob = { id: string; size: number } | undefined;

/** In a partial clone git gives up at the first object that it would have to fetch, and so does this. */
function lookUpWhileHere(repository: Repository, names: string[]): Blob[] {
  const input = names.map((name) => `${name.replaceAll('\n', ' ')}\n`).join('');
  const lines = gitBytes(repository, ['cat-file', '--batch-check'], { input, answers: [128] }).toString();
  return (lines.match(/.+/g) ?? []).map((line) => {
    const [, id, size] = /^(\w+) blob (\d+)$/.exec(line) ?? [];
    return id ? { id, size: Number(size) } : undefined;
  });
}

/** For each object name, its id and size where git has it. */
export function lookUp(repository: Repository, names: string[]): Blob[] {
  const blobs: Blob[] = [];
  while (blobs.length < names.length) {
    blobs.push(...lookUpWhileHere(repository, names.slice(blobs.length)));
    if (blobs.length < names.length) blobs.push(undefined);
  }
  return blobs;
}

/** Reads blobs in one batch: as many, in order, as fit a fair amount of memory. */
export function readBlobs(repository: Repository, ids: string[]): Map<string, Buffer> {
  let total = 0;
  const wanted = lookUpWhileHere(repository, ids).flatMap((blob) => {
    if (!blob || blob.size > limits.fileBytes || total + blob.size > batchBytes) return [];
    total += blob.size;
    return [blob];
  });
  const output = gitBytes(repository, ['cat-file', '--batch'], {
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

/** A blob as git would write it to this file. */
export function checkedOut(repository: Repository, file: string, id: string): Buffer {
  return gitBytes(repository, ['cat-file', '--filters', `--path=${nameIn(repository, file)}`, id]);
}

/** Stores bytes as `git add` would store them for this file. Their line ends are ours, and no cause to refuse. */
export function storeBlob(
  repository: Repository,
  file: string,
  input: Buffer,
  settings: string[] = [],
): string {
  const options = ['core.safecrlf=false', ...settings].flatMap((setting) => ['-c', setting]);
  const words = ['hash-object', '-w', '--stdin', `--path=${nameIn(repository, file)}`];
  return git(repository, [...options, ...words], { input });
}

/** Stores a file's exact bytes, for `git show` to bring back until git prunes them. */
export function storeCopy(repository: Repository, file: string): string {
  return git(repository, ['hash-object', '-w', '--no-filters', '--', file]);
}

/** The id that the file would get if it were added, conversions included. */
export function workingId(repository: Repository, file: string): string {
  return git(repository, ['hash-object', '--', nameIn(repository, file)]);
}

/** The ids that these files have in these commits, or in the index as `:0`. */
export function idsAt(repository: Repository, revisions: string[], names: string[]): string[] {
  const objects = revisions.flatMap((revision) => [...new Set(names)].map((name) => `${revision}:${name}`));
  return lookUp(repository, objects).flatMap((blob) => blob?.id ?? []);
}

/** Whether a commit of any branch gave the file this content. A stash does not count: it may hold an edit. */
export function isInHistory(repository: Repository, file: string, id: string): boolean {
  const words = [
    'log',
    '-1',
    '--format=%H',
    '--no-show-signature',
    '--branches',
    '--remotes',
    `--find-object=${id}`,
  ];
  return git(repository, ['--literal-pathspecs', ...words, '--', nameIn(repository, file)]) !== '';
}
