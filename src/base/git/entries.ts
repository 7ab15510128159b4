// This module parses the file entries that `git ls-files --stage -t` and `git ls-tree` print.
import path from 'node:path';
import type { Repository } from './run.js';

export const symlinkMode = '120000';
export const submoduleMode = '160000';

export interface GitEntry {
  repository: Repository;
  file: string;
  mode: string;
  id: string;
  /**
   * `isSkipped` is true if git deliberately omits the file from the working tree, as a sparse checkout does.
   */
  isSkipped: boolean;
}

/**
 * Parse the records of `git ls-files` or `git ls-tree`. The loop avoids `node:path` for speed, because a
 * repository may have tens of thousands of entries.
 */
export function parseGitEntries(repository: Repository, records: readonly string[]): GitEntry[] {
  const prefix = path.join(repository.top, path.sep);
  return records.map((record) => {
    const [head = '', tag, mode = '', id = ''] =
      /^(?:(\D) )?(\d+) (?:blob |commit )?(\w+)(?: \d)?\t/.exec(record) ?? [];
    const file = prefix + record.slice(head.length).replaceAll('/', path.sep);
    return { repository, file, mode, id, isSkipped: tag === 'S' };
  });
}
