// This module handles the encoding and line ends that a git checkout gives to an output in the working tree.

import path from 'node:path';
import { isGenerated } from '../../base/files/banner.js';
import { encodeForGit } from '../../base/files/encoding.js';
import type { Files } from '../../base/files/files.js';
import { isWithin } from '../../base/files/paths.js';
import { gitConversionOf } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { collapseIdKeywords } from '../../base/git/attributes.js';
import { findRepositoryWithFallback } from '../../base/git/repository.js';
import type { BuildProduct } from './product.js';

/**
 * The banner is looked for in this many bytes at the start of a file, which leaves room for front matter above
 * it.
 */
const bannerSearchBytes = 1 << 16;

/**
 * Undo the changes that a git checkout may make to a file: CRLF line ends (also in UTF-16) and the expansion of
 * `$Id$`. The result is a string with one character for each byte.
 */
export function undoCheckoutChanges(saved: Buffer): string {
  return collapseIdKeywords(saved.toString('latin1').replace(/\r\0?(?=\n)/g, ''));
}

export function isSameIgnoringCheckoutChanges(saved: Buffer | undefined, fresh: Buffer): boolean {
  return (
    saved !== undefined && (saved.equals(fresh) || undoCheckoutChanges(saved) === fresh.toString('latin1'))
  );
}

/**
 * Return true if the bytes contain orgweave's generated-file banner, in any encoding that git may check the
 * file out in.
 */
export function hasBanner(bytes: Buffer | undefined): boolean {
  const start = bytes?.toString('utf8', 0, bannerSearchBytes) ?? '';
  return isGenerated(start.replaceAll('\0', '').replace(/^\ufffd+/, ''));
}

/** Re-encode a write if git's `working-tree-encoding` attribute applies to its file. */
export function withWorkTreeEncoding<T extends FileWrite>(files: Files, write: T, text: string): T {
  const { path: file } = write;
  const encoding = gitConversionOf(files.store, file)?.encoding;
  if (encoding === undefined) return write;
  return { ...write, bytes: encodeForGit(text, file, files.name(file), encoding) };
}

/**
 * Convert a write's line ends to CRLF if git would refuse to add the file with LF, as it can under
 * `core.safecrlf`.
 */
export function withLineEndsForGit<T extends FileWrite & Partial<BuildProduct>>(files: Files, write: T): T {
  const folder = path.dirname(write.path);
  const repository = findRepositoryWithFallback(folder, files.repository);
  if (!repository || write.renewal || write.bytes.includes(0) || write.bytes.includes('\r')) return write;
  const attributes = files.store.attributesIn(folder);
  // If the document uses LF and has the same line-end attributes as the output, assume that git accepts LF in
  // the output too. This avoids starting a git process.
  const document = write.document && files.read(write.document.path);
  const isLikeDocument =
    document &&
    !document.saved.text.includes('\r') &&
    isWithin(repository.top, document.path) &&
    attributes?.haveSameLineEnds(document.path, write.path);
  if (isLikeDocument || !attributes?.requiresCrlf(write.path)) return write;
  return { ...write, bytes: Buffer.from(write.bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') };
}
