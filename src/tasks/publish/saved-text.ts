// This module handles the encoding and line ends that a git checkout gives to an output in the working tree.

import path from 'node:path';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import { encodeInWorkingTreeEncoding } from '../../base/files/encoding.js';
import type { Files } from '../../base/files/files.js';
import { folderContainsPath } from '../../base/files/paths.js';
import { gitContentConversionOf } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { undoGitIdentExpansion } from '../../base/git/attributes.js';
import { findEnclosingOrDotfilesRepository } from '../../base/git/repository.js';
import type { FileToWriteOrRemove } from './product.js';

/**
 * Only this many bytes at the start of a file are searched for orgweave's "generated" banner. That leaves room
 * for front matter above the banner.
 */
const bannerSearchBytes = 1 << 16;

/**
 * Undo the changes that a git checkout may make to a file: CRLF line ends (also in UTF-16) and the expansion of
 * `$Id$`. The result is a string with one character for each byte.
 */
export function undoGitCheckoutConversions(saved: Buffer): string {
  return undoGitIdentExpansion(saved.toString('latin1').replace(/\r\0?(?=\n)/g, ''));
}

export function isSameIgnoringGitConversions(saved: Buffer | undefined, fresh: Buffer): boolean {
  return (
    saved !== undefined &&
    (saved.equals(fresh) || undoGitCheckoutConversions(saved) === fresh.toString('latin1'))
  );
}

/**
 * Return true if the bytes contain orgweave's generated-file banner, in any encoding that git may check the
 * file out in.
 */
export function hasGeneratedFileBanner(bytes: Buffer | undefined): boolean {
  const start = bytes?.toString('utf8', 0, bannerSearchBytes) ?? '';
  return hasOrgweaveBanner(start.replaceAll('\0', '').replace(/^\ufffd+/, ''));
}

/** If a file has git's `working-tree-encoding` attribute, convert its new content to that encoding. */
export function applyWorkingTreeEncoding<T extends FileWrite>(files: Files, write: T, text: string): T {
  const { path: file } = write;
  const encoding = gitContentConversionOf(files.store, file)?.encoding;
  if (encoding === undefined) return write;
  return { ...write, bytes: encodeInWorkingTreeEncoding(text, file, files.name(file), encoding) };
}

/**
 * Under `core.safecrlf`, git may refuse to add a file that has LF line ends. In that case, convert the new
 * content to CRLF.
 */
export function convertToCrlfIfGitRequires<T extends FileWrite & Partial<FileToWriteOrRemove>>(
  files: Files,
  write: T,
): T {
  const folder = path.dirname(write.path);
  const repository = findEnclosingOrDotfilesRepository(folder, files.repository);
  if (!repository || write.renewal || write.bytes.includes(0) || write.bytes.includes('\r')) return write;
  const attributes = files.store.attributesIn(folder);
  // Avoid starting git if possible. If the document uses LF and the output has the same line-end attributes,
  // assume that LF is fine for the output too.
  const document = write.document && files.read(write.document.path);
  const isLikeDocument =
    document &&
    !document.saved.text.includes('\r') &&
    folderContainsPath(repository.top, document.path) &&
    attributes?.haveSameLineEnds(document.path, write.path);
  if (isLikeDocument || !attributes?.requiresCrlf(write.path)) return write;
  return { ...write, bytes: Buffer.from(write.bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') };
}
