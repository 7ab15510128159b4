import { limits } from '../diagnostics/limits.js';
import { git, gitBytes, type Repository } from './run.js';

const batchBytes = 2 * limits.fileBytes;

/** The id of the commit that `revision` names, if it names one. */
export function commitId(repository: Repository, revision: string): string | undefined {
  const words = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
  return git(repository, words, { answers: [1] }) || undefined;
}

/** For each object name, its id and size where git has it. */
export function lookUp(repository: Repository, names: string[]): ({ id: string; size: number } | undefined)[] {
  const input = names.map((name) => `${name.replaceAll('\n', ' ')}\n`).join('');
  return git(repository, ['cat-file', '--batch-check'], { input })
    .split('\n')
    .map((line) => {
      const [, id, size] = /^(\w+) blob (\d+)$/.exec(line) ?? [];
      return id ? { id, size: Number(size) } : undefined;
    });
}

/** Reads blobs in one batch: as many, in order, as fit a fair amount of memory. */
export function readBlobs(repository: Repository, ids: string[]): Map<string, Buffer> {
  let total = 0;
  const wanted = lookUp(repository, ids).flatMap((blob) => {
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

/** The id that the named file would get if it were added, line-end conversion included. */
export function workingId(repository: Repository, name: string): string {
  return git(repository, ['hash-object', '--', name]);
}

/** Whether the named file's present content could be had back from the index or the last commit. */
export function gitHolds(repository: Repository, name: string): boolean {
  const id = workingId(repository, name);
  return lookUp(repository, [`:0:${name}`, `HEAD:${name}`]).some((blob) => blob?.id === id);
}
