// The rule for every write: orgweave replaces only what it wrote or what git holds, unless it is forced.
import path from 'node:path';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import { encodeForGit } from '../../base/files/encoding.js';
import type { Files } from '../../base/files/files.js';
import type { Write } from '../../base/files/write.js';
import { insistsOnCrlf, withoutIdents } from '../../base/git/attributes.js';
import { heldId, keepCopy } from '../../base/git/objects.js';
import { repositoryFor } from '../../base/git/repository.js';
import type { Repository } from '../../base/git/run.js';
import { shellWord } from '../../base/git/shell.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Product } from './product.js';

/** Enough for front matter and the banner below it. */
const bannerWithin = 1 << 16;

/** A checkout may have given an output CRLF line ends, in UTF-16 too, or filled in `$Id$`. Neither makes it stale. */
export function isSameText(saved: Buffer | undefined, fresh: Buffer): boolean {
  if (saved === undefined || saved.equals(fresh)) return saved !== undefined;
  return withoutIdents(saved.toString('latin1').replace(/\r\0?(?=\n)/g, '')) === fresh.toString('latin1');
}

/** In any encoding that git may keep the file in. */
export function hasBanner(bytes: Buffer | undefined): boolean {
  const start = bytes?.toString('utf8', 0, bannerWithin) ?? '';
  return isGenerated(start.replaceAll('\0', '').replace(/^\ufffd+/, ''));
}

/** The write in the encoding that git's attributes ask of the work tree. */
export function inWorkingEncoding<T extends Write>(files: Files, write: T, text: string): T {
  const { path: file } = write;
  const encoding = files.store.conversionOf?.(file)?.encoding;
  if (encoding === undefined) return write;
  return { ...write, bytes: encodeForGit(text, file, files.name(file), encoding) };
}

const repositoryOf = (files: Files, file: string): Repository | undefined =>
  repositoryFor(path.dirname(file), files.repository);

/** A text with the line ends that git will accept. */
export function withAcceptedLineEnds<T extends Write>(files: Files, write: T): T {
  const repository = repositoryOf(files, write.path);
  const isPlainText = !write.bytes.includes(0) && !write.bytes.includes('\r');
  if (!repository || !isPlainText || !insistsOnCrlf(repository, write.path)) return write;
  return { ...write, bytes: Buffer.from(write.bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') };
}

/** Whether the file has content that orgweave did not write. */
export const isForeign = (saved: Buffer | undefined): boolean => Boolean(saved?.length) && !hasBanner(saved);

/**
 * Reports a file whose content would be gone for good if it were replaced. If git holds that content,
 * under the file's own name or one of `places`, gives its id.
 */
export function protect(files: Files, file: string, report: Report, places: string[] = []): string | undefined {
  if (!isForeign(report.attempt(atFile(file), () => files.peek(file)))) return undefined;
  const repository = repositoryOf(files, file);
  const id = repository && heldId(repository, file, [file, ...places]);
  if (!id) reportUnheld(files, file, 'commit it or move it away, or pass --force to replace it', report);
  return id;
}

/** Says how to get back a file that is about to be replaced. Without the id that git holds it by, gives git a copy. */
export function reportReplaced(files: Files, file: string, report: Report, held?: string): void {
  const repository = repositoryOf(files, file);
  const id = held ?? (repository && keepCopy(repository, file));
  const name = files.name(file);
  report.add(atFile(file), {
    code: 'replaced-file',
    message: `${name} was replaced, and orgweave had not written it`,
    hint: id
      ? `to get it back, run: git show ${id.slice(0, 12)} > ${shellWord(`${path.basename(file)}.old`)}`
      : 'there is no git repository here, so no copy was kept',
  });
}

export function reportUnheld(files: Files, file: string, hint: string, report: Report): void {
  const message = `${files.name(file)} has content that git does not hold and orgweave did not write`;
  report.add(atFile(file), { code: 'unsafe-output', message, hint });
}

/** The products with their real paths, less those that may not be written, which are reported. */
export function permitted(
  project: Project,
  products: readonly Product[],
  documents: readonly Document[],
): Product[] {
  const { files, report } = project;
  const sources = documents.flatMap(({ woven }) =>
    woven.references.flatMap(({ selections }) => selections.map(({ region }) => region.source.path)),
  );
  const inputs = new Set([...sources, ...documents.map(({ exported }) => exported.path)]);
  const taken = new Set<string>();
  const check = (product: Product): Product => {
    const real = files.confine(product.path);
    const name = files.name(real);
    const read = files.alreadyRead(real);
    const hint = 'choose another name, with #+export_file_name: or -o';
    if (inputs.has(real) || (read && product.format && !isGenerated(read.text))) {
      throw new Failure('unsafe-output', `${name} is an input, so it cannot be an output too`, { hint });
    }
    if (taken.has(real)) throw new Failure('unsafe-output', `two outputs would both be ${name}`, { hint });
    if (['folder', 'special'].includes(files.kind(real))) {
      throw new Failure('unsafe-output', `${name} is not a regular file`, { hint });
    }
    taken.add(real);
    const placed = { ...product, path: real };
    return product.format ? inWorkingEncoding(files, placed, product.bytes.toString()) : placed;
  };
  return products.flatMap((product) => report.attempt(product.place, () => check(product)) ?? []);
}
