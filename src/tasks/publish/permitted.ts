// The paths that an output may have.

import { Failure } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import type { Product } from './product.js';
import { inWorkingEncoding } from './saved-text.js';

/** The products with their real paths, less those that may not be written, which are reported. */
export function permittedOutputs(
  project: Project,
  products: readonly Product[],
  documents: readonly Document[],
): Product[] {
  const { files, report } = project;
  const sources = documents.flatMap(({ woven }) =>
    woven.references.flatMap(({ selections }) => selections.map(({ region }) => region.source.path)),
  );
  const inputs = new Set([...sources, ...documents.map(({ exported }) => exported.path)]);
  files.expect(products.map((product) => product.path));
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
