// Which linked files a site gets no copy of. A copy is the whole file, which may be more than the author publishes.

import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { isOrgFile } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { conversionIn } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { lineWithCredentials } from '../../pipeline/modules/credentials.js';
import type { Document } from '../../pipeline/project/documents.js';
import { partsOf } from '../../pipeline/select/selection.js';
import { filesShown, regionsShown, switchedOff } from '../../pipeline/weave/weave.js';
import { orgOf } from '../../syntax/org/parse.js';
import { ownSettings } from '../../syntax/org/settings.js';
import { tagFilter } from '../../syntax/org/tags.js';
import { transcludedBy } from '../tangle/tangle.js';

function hasHiddenSubtree(source: Source, document: Document): boolean {
  const org = orgOf(source);
  const filters = [tagFilter(ownSettings(org), {}), document.tags];
  return org.sections.some((section) => filters.some((filter) => filter.hides(section)));
}

const showsLine = ({ woven }: Document, file: string, line: number): boolean =>
  regionsShown(woven)
    .flatMap((region) => (region.source.path === file ? partsOf(region) : []))
    .some(({ first, last }) => first <= line && line <= last);

/** An Org file that is switched off takes with it the files that only it shows. */
function offAtAnyDepth({ woven }: Document, files: Files): Set<string> {
  const off = switchedOff(woven, files);
  const shown = filesShown(woven);
  for (const file of off) {
    const inner = isOrgFile(file) ? orNothing(() => transcludedBy(files.read(file), files)) : [];
    for (const each of inner ?? []) if (!shown.has(each)) off.add(each);
  }
  return off;
}

/** Gives a function that says why a link of this document gets no copy of a file, as the rest of "the file …". */
export function reasonsAgainstCopies(document: Document, files: Files): (file: string) => string | undefined {
  const off = offAtAnyDepth(document, files);
  return (file) => {
    // On a forge, a link to an encrypted file shows nothing of it.
    if (isEncrypted(conversionIn(files.store, file))) return 'is encrypted in git';
    if (off.has(file)) return 'is switched off in the document';
    const source = files.kind(file) === 'file' ? orNothing(() => files.read(file)) : undefined;
    if (!source) return undefined;
    if (isOrgFile(file) && hasHiddenSubtree(source, document)) return 'has a subtree that is not exported';
    const line = lineWithCredentials(source);
    return line && !showsLine(document, file, line)
      ? `seems to hold a password or a token on line ${line}`
      : undefined;
  };
}
