// This module reads git attributes, which say how git converts a file between the working tree and the
// repository. See gitattributes(5).

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { folderContainsPath } from '../files/paths.js';
import { pathsInFolder } from './folders.js';
import { readBlobAsCheckedOut, storeBlob } from './objects.js';
import {
  pathRelativeToRepositoryTop,
  type Repository,
  runGit,
  runGitAndSplitOnNul,
  runGitForBytes,
} from './run.js';
import { gitSettingEquals, hasGitSetting } from './settings.js';

export interface GitContentConversion {
  repository: Repository;
  /** The encoding is the value of the file's `working-tree-encoding` attribute. */
  encoding: string | undefined;
  filter: string | undefined;
  ident: boolean;
}

/**
 * Git attributes are normally looked up for all queued files at once. With more files than this limit, that is
 * slow, and a short run may need only a few of them. So the first few lookups then cover fewer files.
 */
const maxEagerBatchSize = 2000;
const processesBeforeLargeBatch = 3;

const lineEndAttributes = ['text', 'eol', 'crlf'];

export class GitAttributes {
  private readonly valuesByFile = new Map<string, Map<string, string>>();
  private readonly queuedFiles = new Set<string>();
  private processCount = 0;
  private isSafeCrlf: boolean | undefined;

  constructor(private readonly repository: Repository) {}

  /** Queue files for the next attribute lookup, so that one git process covers files in many folders. */
  queueForLookup(files: readonly string[]): void {
    for (const file of files) {
      if (!this.valuesByFile.has(file) && folderContainsPath(this.repository.top, file))
        this.queuedFiles.add(file);
    }
  }

  conversionOf(file: string): GitContentConversion | undefined {
    const [encoding, filter, ident] = ['working-tree-encoding', 'filter', 'ident'].map((name) => {
      const value = this.valuesOf(file).get(name);
      return value === 'unset' ? undefined : value;
    });
    if (!encoding && !filter && !ident) return undefined;
    return { repository: this.repository, encoding, filter, ident: ident !== undefined };
  }

  /**
   * Return whether an attribute such as `linguist-vendored` is on or off for a file. Return undefined if no
   * rule sets the attribute.
   */
  booleanAttributeOf(file: string, name: string): boolean | undefined {
    const value = this.valuesOf(file).get(name);
    return value === undefined ? undefined : value !== 'unset' && value !== 'false';
  }

  /** Return true if git applies the same line-ending rules to both files. */
  haveSameLineEnds(one: string, other: string): boolean {
    return lineEndAttributes.every((name) => this.valuesOf(one).get(name) === this.valuesOf(other).get(name));
  }

  /** Return true if `core.safecrlf` would make git refuse to add the file with LF line endings. */
  requiresCrlf(file: string): boolean {
    const { repository } = this;
    this.isSafeCrlf ??= gitSettingEquals(repository, 'core.safecrlf', true);
    if (!this.isSafeCrlf) return false;
    const probe = runGit(repository, ['hash-object', '-w', '--stdin', '--no-filters'], { input: '\n' });
    return readBlobAsCheckedOut(repository, file, probe).includes('\r\n');
  }

  private valuesOf(file: string): ReadonlyMap<string, string> {
    if (!this.valuesByFile.has(file)) {
      const includesQueue =
        this.queuedFiles.size <= maxEagerBatchSize || this.processCount >= processesBeforeLargeBatch;
      this.loadAttributes([
        file,
        ...pathsInFolder(path.dirname(file)),
        ...(includesQueue ? this.queuedFiles : []),
      ]);
    }
    return this.valuesByFile.get(file) ?? new Map();
  }

  private loadAttributes(files: readonly string[]): void {
    const { repository } = this;
    this.processCount++;
    for (const each of files) {
      this.valuesByFile.set(each, new Map());
      this.queuedFiles.delete(each);
    }
    const input = files.map((each) => `./${pathRelativeToRepositoryTop(repository, each)}\0`).join('');
    const fields = runGitAndSplitOnNul(repository, ['check-attr', '-z', '--stdin', '--all'], { input });
    for (let index = 0; index < fields.length; index += 3) {
      const [name = '', attribute = '', value = ''] = fields.slice(index, index + 3);
      this.valuesByFile.get(path.resolve(repository.top, name))?.set(attribute, value);
    }
  }
}

/** Return true if the bytes are a Git LFS pointer, the placeholder for content that has not been fetched. */
export const isLfsPointer = (bytes: Buffer): boolean =>
  /^version https:\/\/git-lfs\S+\r?\n.*^oid sha256:/ms.test(bytes.toString('latin1', 0, 1024));

/**
 * Guess from the name of a file's git filter whether the file is stored encrypted. The pattern covers
 * git-crypt, transcrypt (whose filter is `crypt`), git-agecrypt, sops and similar tools.
 */
export const isEncrypted = (conversion: GitContentConversion | undefined): boolean =>
  /crypt|sops|gpg|strongbox|\bage\b/i.test(conversion?.filter ?? '');

/**
 * Return true if a file has a git filter that may remove some of its text, such as a password, before git
 * stores it. Encryption and Git LFS do not count, because they preserve all of the text.
 */
export const hasRedactingFilter = (conversion: GitContentConversion | undefined): boolean =>
  conversion?.filter !== undefined && conversion.filter !== 'lfs' && !isEncrypted(conversion);

/**
 * Undo git's `ident` expansion, by turning each `$Id: … $` back into `$Id$`. The id is written at checkout, so
 * it can differ between clones of the same commit.
 */
export const undoGitIdentExpansion = (text: string): string =>
  text.replace(/\$Id: [\da-f]{40,64} \$/g, () => '$Id$');

/**
 * Return the bytes that git would store for a file after running its clean filter. The blob is written to a
 * temporary folder, so the repository does not change.
 */
export function applyCleanFilter(
  { repository, filter }: GitContentConversion,
  file: string,
  bytes: Buffer,
): Buffer {
  const objects = mkdtempSync(path.join(tmpdir(), 'orgweave-'));
  const scratch = { ...repository, env: { ...repository.env, GIT_OBJECT_DIRECTORY: objects } };
  // Mark a configured filter as required. Otherwise git would store the unfiltered text if the filter failed.
  const isFilterConfigured = ['clean', 'process'].some((key) =>
    hasGitSetting(repository, `filter.${filter}.${key}`),
  );
  try {
    const id = storeBlob(scratch, file, bytes, isFilterConfigured ? [`filter.${filter}.required=true`] : []);
    return runGitForBytes(scratch, ['cat-file', 'blob', id]);
  } finally {
    rmSync(objects, { recursive: true, force: true });
  }
}
