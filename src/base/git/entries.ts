// The lines that `ls-files --stage -t` and `ls-tree` print.
import path from 'node:path';
import type { Repository } from './run.js';

export const symlinkMode = '120000';
export const submoduleMode = '160000';

export interface Entry {
  repository: Repository;
  file: string;
  mode: string;
  id: string;
  /** Left out of the work tree on purpose, as by a sparse checkout. */
  isSkipped: boolean;
}

/** Uses no `path` functions, since a repository may have tens of thousands of entries. */
export function entriesOf(repository: Repository, records: readonly string[]): Entry[] {
  const prefix = path.join(repository.top, path.sep);
  return records.map((record) => {
    const [head = '', tag, mode = '', id = ''] =
      /^(?:(\D) )?(\d+) (?:blob |commit )?(\w+)(?: \d)?\t/.exec(record) ?? [];
    const file = prefix + record.slice(head.length).replaceAll('/', path.sep);
    return { repository, file, mode, id, isSkipped: tag === 'S' };
  });
}
