// This module classifies the existing content of a file that is about to be overwritten, by who wrote it and
// whether git can restore it.

import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { checkedOut, idsAt, isInHistory, workingId } from '../../base/git/objects.js';
import { mergeHeads } from '../../base/git/repository.js';
import { nameIn, type Repository } from '../../base/git/run.js';
import { blocksIn, shownIn } from '../../syntax/markdown/blocks.js';
import { Ledger } from './ledger.js';
import { type Renewal, textsLostBy, textsShownIn, versionOf } from './renewal.js';
import { hasBanner } from './saved-text.js';

export type Standing =
  /** orgweave wrote the content, in this working tree or for a commit. At worst, it is out of date. */
  | 'built'
  /**
   * The content looks like an output, but neither git nor the ledger of earlier builds has a version to compare
   * it with.
   */
  | 'unverified'
  /** The file is an output that was edited by hand, and the edit is staged. */
  | 'staged-edit'
  /** The file is an output that was edited by hand, and git has no copy of the edit. */
  | 'unstaged-edit'
  /** orgweave did not write the file, but the index or a commit has an exact copy. */
  | 'foreign-held'
  /** orgweave did not write the file. Git tracks it, but has no copy of its latest changes. */
  | 'foreign-changed'
  /** orgweave did not write the file, and git has no version of it. */
  | 'foreign-untracked';

export interface Content {
  file: string;
  bytes: Buffer;
  /** If the content comes from git's index instead of the working tree, this is its blob id. */
  stagedId?: string;
  /**
   * The renewal is set for a document that is its own output. In that case, only the block text that would be
   * removed is classified.
   */
  renewal?: Renewal;
}

export interface Classified {
  standing: Standing;
  /** If git stores the content, this is its blob id. */
  id?: string;
  /** The first block that was edited by hand begins on this line. */
  line?: number;
}

/**
 * These callbacks tell the classifier where a file came from, for files that cannot carry the generated-file
 * banner.
 */
export interface Provenance {
  /** Return true if the bytes are an unchanged copy in a site, or the result of tangling. */
  isBuilt?(file: string, bytes: Buffer): boolean;
  /**
   * Return another path under which git may store the same content, such as the original of a file that was
   * copied into a site.
   */
  originalOf?(file: string): string;
}

const conflictMarkers = /^<{7} .*^={7}\r?$.*^>{7} /ms;

/**
 * Classify the block text that a renewal would remove. The text counts as built if a recent build wrote it, or
 * if `HEAD` or a commit being merged contains it. Changes to the prose around the blocks make no difference.
 */
function classifyBlocks(
  renewal: Renewal,
  stagedId: string | undefined,
  repository: Repository | undefined,
): Classified {
  const { before } = renewal;
  const lost = textsLostBy(renewal).filter((text) => !conflictMarkers.test(text));
  if (!repository) return { standing: lost.length > 0 ? 'unverified' : 'built' };
  const ledger = new Ledger(repository);
  const unknown = lost.filter((text) => !ledger.hasShown(before.path, text));
  if (unknown.length === 0) return { standing: 'built' };
  const names = [nameIn(repository, before.path)];
  const versions = idsAt(repository, ['HEAD', ...mergeHeads(repository)], names).flatMap(
    (id) => orNothing(() => versionOf(before, checkedOut(repository, before.path, id))) ?? [],
  );
  const committed = new Set(versions.flatMap(textsShownIn));
  const edit = unknown.find((text) => !committed.has(text));
  if (edit === undefined) return { standing: 'built' };
  const line = blocksIn(before).blocks.find((block) => shownIn(before, block) === edit)?.begin;
  const id = stagedId ?? workingId(repository, before.path);
  const isStaged = stagedId || idsAt(repository, [':0'], names).includes(id);
  return isStaged ? { standing: 'staged-edit', id, line } : { standing: 'unstaged-edit', line };
}

export function classify(
  { file, bytes, stagedId, renewal }: Content,
  repository: Repository | undefined,
  { isBuilt, originalOf }: Provenance,
): Classified {
  if (renewal) return classifyBlocks(renewal, stagedId, repository);
  const isOutput = hasBanner(bytes);
  const ledger = repository && new Ledger(repository);
  const wasWritten = ledger?.hasWritten(file, bytes) || (!stagedId && ledger?.isUntouched(file));
  if (bytes.length === 0 || wasWritten || (!isOutput && isBuilt?.(file, bytes))) return { standing: 'built' };
  if (!repository) return { standing: isOutput ? 'unverified' : 'foreign-untracked' };

  const id = stagedId ?? workingId(repository, file);
  const names = [file, originalOf?.(file) ?? file].map((each) => nameIn(repository, each));
  const committed = idsAt(repository, ['HEAD', ...mergeHeads(repository)], names);
  const indexed = idsAt(repository, [':0'], names);
  const isHeld = [stagedId, ...committed, ...indexed].includes(id);
  const isTracked = committed.length + indexed.length > 0;
  if (!isOutput) {
    if (isHeld) return { standing: 'foreign-held', id };
    return { standing: isTracked ? 'foreign-changed' : 'foreign-untracked' };
  }
  const isFromGit =
    committed.includes(id) || conflictMarkers.test(bytes.toString()) || isInHistory(repository, file, id);
  if (isFromGit) return { standing: 'built' };
  if (committed.length === 0 && !ledger?.knows(file)) return { standing: 'unverified' };
  return isHeld ? { standing: 'staged-edit', id } : { standing: 'unstaged-edit' };
}
