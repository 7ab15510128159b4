import { readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { limits, overLimit } from '../diagnostics/limits.js';
import { Failure } from '../diagnostics/report.js';
import { gitRecords, repositoryAround } from '../git/run.js';
import { isWithin, relativePath } from './paths.js';
import { causeOf, followLinks, type Kind, orNothing, type Store } from './store.js';

export function tooLarge(file: string): Failure {
  return overLimit(`${path.basename(file)} is larger than the limit of ${limits.fileBytes / 1024 / 1024} MB`);
}

export function realPathOnDisk(file: string): string {
  return (
    orNothing(() => realpathSync.native(file)) ??
    followLinks(file, (link) => orNothing(() => readlinkSync(link)))
  );
}

/** Everything below a folder, less the two folders that never hold a user's own text. */
export function walkFolder(
  folder: string,
  skip?: (folder: string) => boolean,
): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders = [folder];
  for (const current of folders) {
    for (const entry of orNothing(() => readdirSync(current, { withFileTypes: true })) ?? []) {
      const file = path.join(current, entry.name);
      if (!entry.isDirectory()) files.push(file);
      else if (entry.name !== '.git' && entry.name !== 'node_modules' && !skip?.(file)) folders.push(file);
    }
  }
  return { files, folders };
}

/** The working tree. */
export class Disk implements Store {
  private readonly ignored = new Map<string, boolean>();

  constructor(private readonly root: string) {}

  realPath(file: string): string {
    return realPathOnDisk(file);
  }

  kind(file: string): Kind {
    try {
      const status = statSync(file);
      if (status.isDirectory()) return 'folder';
      return status.isFile() ? 'file' : 'special';
    } catch (error) {
      // Behind a closed folder, let the read say why.
      return (error as NodeJS.ErrnoException).code === 'EACCES' ? 'file' : 'missing';
    }
  }

  read(file: string): Buffer {
    try {
      if (statSync(file).size <= limits.fileBytes) return readFileSync(file);
    } catch (error) {
      throw new Failure('unreadable-file', `cannot read ${relativePath(this.root, file)}: ${causeOf(error)}`);
    }
    throw tooLarge(file);
  }

  list(folder: string): string[] {
    if (this.kind(folder) !== 'folder') return [];
    const repository = repositoryAround(folder);
    if (!repository || this.isIgnored(folder)) {
      return walkFolder(folder).files.filter((file) => this.kind(file) === 'file');
    }
    const words = ['--literal-pathspecs', 'ls-files', '-z', '--cached', '--others', '--exclude-standard', '--'];
    const names = new Set(gitRecords(repository, [...words, relativePath(repository.top, folder) || '.']));
    return [...names].flatMap((name) => {
      const file = path.resolve(repository.top, name);
      const kind = this.kind(file);
      this.ignored.set(file, false);
      if (kind === 'folder' && file === this.realPath(file) && repositoryAround(file)?.top === file) {
        return this.list(file);
      }
      return kind === 'file' ? [file] : [];
    });
  }

  isIgnored(file: string): boolean {
    if (file === this.root || !isWithin(this.root, file)) return false;
    if (!this.ignored.has(file)) this.askGit(file);
    return this.ignored.get(file) ?? false;
  }

  /** Asks about the file's neighbours too, which costs a process a folder and not a file. */
  private askGit(file: string): void {
    const folder = path.dirname(file);
    const repository = repositoryAround(folder);
    if (!repository) return;
    const neighbours = orNothing(() => readdirSync(folder)) ?? [];
    const files = [file, ...neighbours.map((name) => path.join(folder, name))];
    // "./" keeps a leading colon from being read as pathspec magic.
    const input = files.map((each) => `./${relativePath(repository.top, each)}\0`).join('');
    const names = gitRecords(repository, ['check-ignore', '-z', '--stdin'], { input, answers: [1] });
    const inIgnoredRepository = this.isIgnored(repository.top);
    for (const each of files) this.ignored.set(each, inIgnoredRepository);
    for (const name of names) this.ignored.set(path.resolve(repository.top, name), true);
  }
}
