// Outputs as git's checkout saves them: their encoding and line ends.

import path from 'node:path';
import { isGenerated } from '../../base/files/banner.js';
import { encodeForGit } from '../../base/files/encoding.js';
import type { Files } from '../../base/files/files.js';
import { isWithin } from '../../base/files/paths.js';
import { conversionIn } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { withoutIdents } from '../../base/git/attributes.js';
import { repositoryFor } from '../../base/git/repository.js';
import type { Product } from './product.js';

/** Enough for front matter and the banner below it. */
const bannerWithin = 1 << 16;

/** The bytes without what a checkout may add: CRLF line ends, in UTF-16 too, and the value of `$Id$`. */
export function beforeCheckout(saved: Buffer): string {
  return withoutIdents(saved.toString('latin1').replace(/\r\0?(?=\n)/g, ''));
}

export function isSameText(saved: Buffer | undefined, fresh: Buffer): boolean {
  return saved !== undefined && (saved.equals(fresh) || beforeCheckout(saved) === fresh.toString('latin1'));
}

/** In any encoding that git may keep the file in. */
export function hasBanner(bytes: Buffer | undefined): boolean {
  const start = bytes?.toString('utf8', 0, bannerWithin) ?? '';
  return isGenerated(start.replaceAll('\0', '').replace(/^\ufffd+/, ''));
}

/** The write in the encoding that git's attributes ask of the work tree. */
export function inWorkingEncoding<T extends Write>(files: Files, write: T, text: string): T {
  const { path: file } = write;
  const encoding = conversionIn(files.store, file)?.encoding;
  if (encoding === undefined) return write;
  return { ...write, bytes: encodeForGit(text, file, files.name(file), encoding) };
}

/** A text with the line ends that git will accept. */
export function withAcceptedLineEnds<T extends Write & Partial<Product>>(files: Files, write: T): T {
  const folder = path.dirname(write.path);
  const repository = repositoryFor(folder, files.repository);
  if (!repository || write.renewal || write.bytes.includes(0) || write.bytes.includes('\r')) return write;
  const attributes = files.store.attributesIn(folder);
  // If git accepts LF in the document, it does in an output with the same attributes. That spares a process.
  const document = write.document && files.read(write.document.path);
  const isLikeDocument =
    document &&
    !document.saved.text.includes('\r') &&
    isWithin(repository.top, document.path) &&
    attributes?.haveSameLineEnds(document.path, write.path);
  if (isLikeDocument || !attributes?.requiresCrlf(write.path)) return write;
  return { ...write, bytes: Buffer.from(write.bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') };
}
