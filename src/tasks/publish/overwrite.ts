import path from 'node:path';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { gitHolds } from '../../base/git/objects.js';
import { repositoryAround } from '../../base/git/run.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Product } from './publish.js';

/** A checkout may have turned the line ends of an output into CRLF; that does not make it stale. */
export function isSameText(saved: Buffer | undefined, fresh: Buffer): boolean {
  return (
    saved !== undefined &&
    (saved.equals(fresh) || saved.toString('latin1').replaceAll('\r\n', '\n') === fresh.toString('latin1'))
  );
}

export function hasBanner(bytes: Buffer | undefined): boolean {
  return isGenerated(bytes?.toString('utf8', 0, 100) ?? '');
}

/** Reports a file whose content would be gone for good if it were replaced. */
export function protect(files: Files, file: string, report: Report): void {
  const saved = report.attempt(atFile(file), () => files.peek(file));
  if (!saved?.length || hasBanner(saved)) return;
  const repository = repositoryAround(path.dirname(file));
  if (repository && gitHolds(repository, relativePath(repository.top, file))) return;
  reportUnheld(files, file, 'commit it or move it away, or pass --force to replace it', report);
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
    return { ...product, path: real };
  };
  return products.flatMap((product) => report.attempt(product.place, () => check(product)) ?? []);
}
