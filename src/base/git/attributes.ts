// What git does to a file between the work tree and the repository: see gitattributes(5).
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { foldersUpFrom, namesIn } from './folders.js';
import { checkedOut, storeBlob } from './objects.js';
import { gitFolder } from './repository.js';
import { git, gitRecords, nameIn, type Repository } from './run.js';
import { generalFiles, mayBe, textOrNothing } from './settings.js';

export interface Conversion {
  repository: Repository;
  /** Its `working-tree-encoding`. */
  encoding: string | undefined;
  filter: string | undefined;
  ident: boolean;
}

const convertingLine = /^[ \t]*([^#\s]\S*).*[ \t](?:working-tree-encoding=|filter=|ident\b)/gm;

/** Git is asked only where an attributes file has a line that could convert the file. */
export class Attributes {
  private readonly patterns = new Map<string, string[]>();
  private readonly answers = new Map<string, Map<string, string>>();
  private readonly general: string[];

  constructor(private readonly repository: Repository) {
    this.general = ['/etc/gitattributes', ...generalFiles('attributes', gitFolder(repository))];
  }

  conversionOf(file: string): Conversion | undefined {
    if (!this.mayConvert(file)) return undefined;
    if (!this.answers.has(file)) this.ask(file);
    const values = this.answers.get(file);
    if (!values?.size) return undefined;
    return {
      repository: this.repository,
      encoding: values.get('working-tree-encoding'),
      filter: values.get('filter'),
      ident: values.has('ident'),
    };
  }

  private mayConvert(file: string): boolean {
    const folders = [...foldersUpFrom(path.dirname(file))];
    const own = folders.slice(0, folders.indexOf(this.repository.top) + 1);
    const isOtherKind = (pattern: string): boolean =>
      /^\*\.\w+$/.test(pattern) && !file.toLowerCase().endsWith(pattern.slice(1).toLowerCase());
    return [...this.general, ...own.map((folder) => path.join(folder, '.gitattributes'))].some((each) =>
      this.patternsIn(each).some((pattern) => !isOtherKind(pattern)),
    );
  }

  private patternsIn(attributesFile: string): string[] {
    let patterns = this.patterns.get(attributesFile);
    if (!patterns) {
      patterns = Array.from(
        textOrNothing(attributesFile).matchAll(convertingLine),
        ([, pattern = '']) => pattern,
      );
      this.patterns.set(attributesFile, patterns);
    }
    return patterns;
  }

  /** Asks about the file's neighbours too, which costs a process a folder and not a file. */
  private ask(file: string): void {
    const { repository } = this;
    const files = [file, ...namesIn(path.dirname(file))];
    for (const each of files) this.answers.set(each, new Map());
    const words = ['check-attr', '-z', '--stdin', 'working-tree-encoding', 'filter', 'ident'];
    const input = files.map((each) => `${nameIn(repository, each)}\0`).join('');
    const fields = gitRecords(repository, words, { input });
    for (let index = 0; index < fields.length; index += 3) {
      const [name = '', attribute = '', value = ''] = fields.slice(index, index + 3);
      if (value === 'unspecified' || value === 'unset') continue;
      this.answers.get(path.resolve(repository.top, name))?.set(attribute, value);
    }
  }
}

/** Whether git would refuse to add this file with LF line ends, as `core.safecrlf` makes it do. */
export function insistsOnCrlf(repository: Repository, file: string): boolean {
  if (!mayBe(true, 'safecrlf', gitFolder(repository))) return false;
  const probe = git(repository, ['hash-object', '-w', '--stdin', '--no-filters'], { input: '\n' });
  return checkedOut(repository, file, probe).includes('\r\n');
}

/** What Git LFS leaves in the place of content that it has not fetched. */
export const isLfsPointer = (bytes: Buffer): boolean =>
  /^version https:\/\/git-lfs\S+\r?\n.*^oid sha256:/ms.test(bytes.toString('latin1', 0, 1024));

/** Only the filter's name tells: git-crypt, transcrypt's `crypt`, git-agecrypt, sops and the like. */
export const isEncrypted = (conversion: Conversion | undefined): boolean =>
  /crypt|sops|gpg|\bage\b/i.test(conversion?.filter ?? '');

/** `$Id: … $` names the last checkout, which differs between clones of one commit. */
export const withoutIdents = (text: string): string => text.replace(/\$Id: [\da-f]{40,64} \$/g, () => '$Id$');

/** The bytes as a new checkout would have them once they were committed. A filter may leave something out. */
export function afterFilter({ repository, filter }: Conversion, file: string, bytes: Buffer): Buffer {
  // Git LFS gives back what it was given.
  if (filter === undefined || filter === 'lfs') return bytes;
  const objects = mkdtempSync(path.join(tmpdir(), 'orgweave-'));
  try {
    const scratch = { ...repository, env: { ...repository.env, GIT_OBJECT_DIRECTORY: objects } };
    return checkedOut(scratch, file, storeBlob(scratch, file, bytes));
  } finally {
    rmSync(objects, { recursive: true, force: true });
  }
}
