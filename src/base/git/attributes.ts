// What git does to a file between the work tree and the repository: see gitattributes(5).

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { isWithin } from '../files/paths.js';
import { namesIn } from './folders.js';
import { checkedOut, storeBlob } from './objects.js';
import { git, gitBytes, gitRecords, nameIn, type Repository } from './run.js';
import { isSet, isSetTo } from './settings.js';

export interface Conversion {
  repository: Repository;
  /** Its `working-tree-encoding`. */
  encoding: string | undefined;
  filter: string | undefined;
  ident: boolean;
}

/** A question about more files than this costs more than a few processes, so it waits until that many have run. */
const mostAskedAhead = 2000;
const fewProcesses = 3;

const lineEndAttributes = ['text', 'eol', 'crlf'];

export class Attributes {
  private readonly answers = new Map<string, Map<string, string>>();
  private readonly expected = new Set<string>();
  private processes = 0;
  private isSafeCrlf: boolean | undefined;

  constructor(private readonly repository: Repository) {}

  /** Adds files to the next question, so that files in many folders cost one process. */
  expect(files: readonly string[]): void {
    for (const file of files) {
      if (!this.answers.has(file) && isWithin(this.repository.top, file)) this.expected.add(file);
    }
  }

  conversionOf(file: string): Conversion | undefined {
    const [encoding, filter, ident] = ['working-tree-encoding', 'filter', 'ident'].map((name) => {
      const value = this.valuesOf(file).get(name);
      return value === 'unset' ? undefined : value;
    });
    if (!encoding && !filter && !ident) return undefined;
    return { repository: this.repository, encoding, filter, ident: ident !== undefined };
  }

  /** Whether an attribute such as `linguist-vendored` is on or off. Undefined where no rule names it. */
  switchOf(file: string, name: string): boolean | undefined {
    const value = this.valuesOf(file).get(name);
    return value === undefined ? undefined : value !== 'unset' && value !== 'false';
  }

  /** Whether git treats the line ends of two files alike. */
  haveSameLineEnds(one: string, other: string): boolean {
    return lineEndAttributes.every((name) => this.valuesOf(one).get(name) === this.valuesOf(other).get(name));
  }

  /** Whether git would refuse to add this file with LF line ends, as `core.safecrlf` makes it do. */
  requiresCrlf(file: string): boolean {
    const { repository } = this;
    this.isSafeCrlf ??= isSetTo(repository, 'core.safecrlf', true);
    if (!this.isSafeCrlf) return false;
    const probe = git(repository, ['hash-object', '-w', '--stdin', '--no-filters'], { input: '\n' });
    return checkedOut(repository, file, probe).includes('\r\n');
  }

  private valuesOf(file: string): ReadonlyMap<string, string> {
    if (!this.answers.has(file)) {
      const asksAhead = this.expected.size <= mostAskedAhead || this.processes >= fewProcesses;
      this.ask([file, ...namesIn(path.dirname(file)), ...(asksAhead ? this.expected : [])]);
    }
    return this.answers.get(file) ?? new Map();
  }

  private ask(files: readonly string[]): void {
    const { repository } = this;
    this.processes++;
    for (const each of files) {
      this.answers.set(each, new Map());
      this.expected.delete(each);
    }
    const input = files.map((each) => `./${nameIn(repository, each)}\0`).join('');
    const fields = gitRecords(repository, ['check-attr', '-z', '--stdin', '--all'], { input });
    for (let index = 0; index < fields.length; index += 3) {
      const [name = '', attribute = '', value = ''] = fields.slice(index, index + 3);
      this.answers.get(path.resolve(repository.top, name))?.set(attribute, value);
    }
  }
}

/** What Git LFS leaves in the place of content that it has not fetched. */
export const isLfsPointer = (bytes: Buffer): boolean =>
  /^version https:\/\/git-lfs\S+\r?\n.*^oid sha256:/ms.test(bytes.toString('latin1', 0, 1024));

/** Only the filter's name tells: git-crypt, transcrypt's `crypt`, git-agecrypt, sops and the like. */
export const isEncrypted = (conversion: Conversion | undefined): boolean =>
  /crypt|sops|gpg|strongbox|\bage\b/i.test(conversion?.filter ?? '');

/** Whether the file has a filter that may keep some of its text out of git. Encryption and Git LFS keep all of it. */
export const mayRedact = (conversion: Conversion | undefined): boolean =>
  conversion?.filter !== undefined && conversion.filter !== 'lfs' && !isEncrypted(conversion);

/** `$Id: … $` names the last checkout, which differs between clones of one commit. */
export const withoutIdents = (text: string): string => text.replace(/\$Id: [\da-f]{40,64} \$/g, () => '$Id$');

/** The bytes that git would store for this file. The blob goes to a scratch folder, so the repository stays as it is. */
export function cleaned({ repository, filter }: Conversion, file: string, bytes: Buffer): Buffer {
  const objects = mkdtempSync(path.join(tmpdir(), 'orgweave-'));
  const scratch = { ...repository, env: { ...repository.env, GIT_OBJECT_DIRECTORY: objects } };
  // When a filter fails, git goes on with the unfiltered text unless the filter is required.
  const isSetUp = ['clean', 'process'].some((key) => isSet(repository, `filter.${filter}.${key}`));
  try {
    const id = storeBlob(scratch, file, bytes, isSetUp ? [`filter.${filter}.required=true`] : []);
    return gitBytes(scratch, ['cat-file', 'blob', id]);
  } finally {
    rmSync(objects, { recursive: true, force: true });
  }
}
