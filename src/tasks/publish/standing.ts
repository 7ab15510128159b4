// Classifies the content that a write would replace.

import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { checkedOut, idsAt, isInHistory, workingId } from '../../base/git/objects.js';
import { mergeHeads } from '../../base/git/repository.js';
import { nameIn, type Repository } from '../../base/git/run.js';
import { blocksIn, shownIn } from '../../syntax/markdown/blocks.js';
import { Ledger } from './ledger.js';
import { type Renewal, textsLostBy, textsShownIn, versionOf } from './renewal.js';
import { hasBanner } from './saved-text.js';

export type Standing =
  /** orgweave wrote it, here or for a commit. It is at most out of date. */
  | 'built'
  /** It has the banner, and neither git nor the ledger has a version to compare it with. */
  | 'unverified'
  /** An output with changes, which the index has. */
  | 'staged-edit'
  /** An output with changes that exist nowhere else. */
  | 'unstaged-edit'
  /** Somebody else's file, which the index or a commit has as it is. */
  | 'foreign-held'
  /** Somebody else's file, which git tracks, with changes that exist nowhere else. */
  | 'foreign-changed'
  /** Somebody else's file, of which git has no version. */
  | 'foreign-untracked';

export interface Content {
  file: string;
  bytes: Buffer;
  /** Its id, if it comes from an index and not from the work tree. */
  stagedId?: string;
  /** Set for a document that is its own output. Then only what its blocks would lose counts. */
  renewal?: Renewal;
}

export interface Classified {
  standing: Standing;
  /** The id by which git holds the content. */
  id?: string;
  /** Where the first edited block begins. */
  line?: number;
}

/** What the caller knows of files that cannot have a banner. */
export interface Provenance {
  /** Whether it is a site's unchanged copy, or what tangling gives. */
  isBuilt?(file: string, bytes: Buffer): boolean;
  /** Another name under which git may hold the same content, as it does for the original of a site's copy. */
  originalOf?(file: string): string;
}

const conflictMarkers = /^<{7} .*^={7}\r?$.*^>{7} /ms;

/** A block's text is ours if a build of ours or a commit had it, whatever has become of the prose around it. */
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
