// This module classifies the existing content of a file that is about to be overwritten, by who wrote it and
// whether git can restore it.

import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import {
  blobIdOfWorkingFile,
  blobIdsAtRevisions,
  isBlobInFileHistory,
  readBlobAsCheckedOut,
} from '../../base/git/objects.js';
import { readCommitsBeingMerged } from '../../base/git/repository.js';
import { pathRelativeToRepositoryTop, type Repository } from '../../base/git/run.js';
import { directiveBlocksIn, trimmedBlockContent } from '../../syntax/markdown/blocks.js';
import { WrittenOutputsLedger } from './ledger.js';
import {
  blockTextsLostOnRebuild,
  decodeOtherVersionOfSource,
  type MarkdownBlockUpdate,
  markdownBlockContentsIn,
} from './renewal.js';
import { hasGeneratedFileBanner } from './saved-text.js';

export type ExistingFileOverwriteStatus =
  /**
   * orgweave generated the content, either here or in a build that was committed. At worst, it is out of date.
   */
  | 'built'
  /**
   * The file looks generated, but it may have been edited. Neither git nor orgweave has a record of an earlier
   * build to compare it with.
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

export interface FileToOverwrite {
  file: string;
  bytes: Buffer;
  /** If the content comes from git's index instead of the working tree, this is its blob id. */
  stagedId?: string;
  /**
   * `renewal` is set for a Markdown document that is updated in place, and holds its old and new text. Only the
   * blocks that would be overwritten are then classified, and not the whole file.
   */
  renewal?: MarkdownBlockUpdate;
}

export interface FileEditStatusDetails {
  status: ExistingFileOverwriteStatus;
  /** If git stores the content, this is its blob id. */
  id?: string;
  /**
   * If a Markdown document has blocks that were edited by hand, this is the line on which the first one begins.
   */
  line?: number;
}

/**
 * Copied and tangled files have no "generated" banner. These callbacks tell `classifyFileToOverwrite` where
 * such a file came from.
 */
export interface CopiedOrTangledFileLookups {
  /**
   * Return true if orgweave produced the file's content, either by copying a file into a site or by tangling.
   */
  isBuilt?(file: string, bytes: Buffer): boolean;
  /**
   * Return another path under which git may store the same content, such as the original of a file that was
   * copied into a site.
   */
  originalOf?(file: string): string;
}

const conflictMarkers = /^<{7} .*^={7}\r?$.*^>{7} /ms;

/**
 * Decide whether rebuilding a Markdown document's blocks would overwrite a manual edit. A block counts as
 * unedited if a recent build wrote its text, or if the text is committed. The prose around the blocks is
 * ignored.
 */
function classifyBlocks(
  renewal: MarkdownBlockUpdate,
  stagedId: string | undefined,
  repository: Repository | undefined,
): FileEditStatusDetails {
  const { before } = renewal;
  const lost = blockTextsLostOnRebuild(renewal).filter((text) => !conflictMarkers.test(text));
  if (!repository) return { status: lost.length > 0 ? 'unverified' : 'built' };
  const ledger = new WrittenOutputsLedger(repository);
  const unknown = lost.filter((text) => !ledger.hasWrittenBlock(before.path, text));
  if (unknown.length === 0) return { status: 'built' };
  const names = [pathRelativeToRepositoryTop(repository, before.path)];
  const versions = blobIdsAtRevisions(
    repository,
    ['HEAD', ...readCommitsBeingMerged(repository)],
    names,
  ).flatMap(
    (id) =>
      undefinedOnExpectedError(() =>
        decodeOtherVersionOfSource(before, readBlobAsCheckedOut(repository, before.path, id)),
      ) ?? [],
  );
  const committed = new Set(versions.flatMap(markdownBlockContentsIn));
  const edit = unknown.find((text) => !committed.has(text));
  if (edit === undefined) return { status: 'built' };
  const line = directiveBlocksIn(before).blocks.find(
    (block) => trimmedBlockContent(before, block) === edit,
  )?.begin;
  const id = stagedId ?? blobIdOfWorkingFile(repository, before.path);
  const isStaged = stagedId || blobIdsAtRevisions(repository, [':0'], names).includes(id);
  return isStaged ? { status: 'staged-edit', id, line } : { status: 'unstaged-edit', line };
}

export function classifyFileToOverwrite(
  { file, bytes, stagedId, renewal }: FileToOverwrite,
  repository: Repository | undefined,
  { isBuilt, originalOf }: CopiedOrTangledFileLookups,
): FileEditStatusDetails {
  if (renewal) return classifyBlocks(renewal, stagedId, repository);
  const isOutput = hasGeneratedFileBanner(bytes);
  const ledger = repository && new WrittenOutputsLedger(repository);
  const wasWritten = ledger?.hasWritten(file, bytes) || (!stagedId && ledger?.isUntouched(file));
  if (bytes.length === 0 || wasWritten || (!isOutput && isBuilt?.(file, bytes))) return { status: 'built' };
  if (!repository) return { status: isOutput ? 'unverified' : 'foreign-untracked' };

  const id = stagedId ?? blobIdOfWorkingFile(repository, file);
  const names = [file, originalOf?.(file) ?? file].map((each) => pathRelativeToRepositoryTop(repository, each));
  const committed = blobIdsAtRevisions(repository, ['HEAD', ...readCommitsBeingMerged(repository)], names);
  const indexed = blobIdsAtRevisions(repository, [':0'], names);
  const isHeld = [stagedId, ...committed, ...indexed].includes(id);
  const isTracked = committed.length + indexed.length > 0;
  if (!isOutput) {
    if (isHeld) return { status: 'foreign-held', id };
    return { status: isTracked ? 'foreign-changed' : 'foreign-untracked' };
  }
  const isFromGit =
    committed.includes(id) ||
    conflictMarkers.test(bytes.toString()) ||
    isBlobInFileHistory(repository, file, id);
  if (isFromGit) return { status: 'built' };
  if (committed.length === 0 && !ledger?.hasRecordOf(file)) return { status: 'unverified' };
  return isHeld ? { status: 'staged-edit', id } : { status: 'unstaged-edit' };
}
