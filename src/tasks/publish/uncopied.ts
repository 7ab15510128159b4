// Which linked files a site gets no copy of. A copy is the whole file, which may be more than the author publishes.

import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isOrgFile } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import { conversionIn } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { exportDocument } from '../../pipeline/export/export.js';
import { Trace } from '../../pipeline/export/trace.js';
import { lineWithCredentials } from '../../pipeline/modules/credentials.js';
import type { Document } from '../../pipeline/project/documents.js';
import { partsOf } from '../../pipeline/select/selection.js';
import { namedByUnfollowed, regionsShown, whereCodeIsHidden } from '../../pipeline/weave/followed.js';
import { elementsOfType, type Section } from '../../syntax/org/elements.js';
import { orgOf } from '../../syntax/org/parse.js';
import { ownSettings } from '../../syntax/org/settings.js';
import { tagFilter } from '../../syntax/org/tags.js';
import { transcludedBy } from '../tangle/tangle.js';

/** What an export of an Org file would hide, by its own settings or by the tags of the document that links to it. */
function hiddenPartOf(source: Source, document: Document, files: Files): string | undefined {
  const org = orgOf(source);
  const settings = ownSettings(org);
  const trace = new Trace();
  const input = { path: source.path, org, settings, tags: tagFilter(settings, {}), readsHtml: true, trace };
  orNothing(() => exportDocument(input, files, new Report()));
  // The heading "Footnotes" is never shown, though its notes are.
  const isHidden = (section: Section): boolean =>
    document.tags.hides(section) ||
    (section.level > 0 && !trace.headings.has(section.line) && settings.heading(section).text !== 'Footnotes');
  if (org.sections.some(isHidden)) return 'a subtree';
  const blocks = elementsOfType(org, 'src-block');
  return blocks.some(({ element }) => trace.blocksOf(element).length === 0) ? 'a source block' : undefined;
}

const showsLine = ({ woven }: Document, file: string, line: number): boolean =>
  regionsShown(woven)
    .flatMap((region) => (region.source.path === file ? partsOf(region) : []))
    .some(({ first, last }) => first <= line && line <= last);

/** The files of which the document hides some part, unless it shows all of them elsewhere. An Org file takes with it the files that it shows. */
function filesHiddenBy({ woven }: Document, files: Files): Set<string> {
  const isWhole = (region: Region): boolean =>
    partsOf(region).length === 1 && region.first === 1 && region.last >= region.source.lines.length;
  const regionsWhere = (isHidden: boolean): Region[] => regionsShown(whereCodeIsHidden(woven, isHidden));
  const hidden = new Set([
    ...namedByUnfollowed(woven, files),
    ...regionsWhere(true).map(({ source }) => source.path),
  ]);
  for (const file of hidden) {
    const inner = isOrgFile(file) ? orNothing(() => transcludedBy(files.read(file), files)) : [];
    for (const each of inner ?? []) hidden.add(each);
  }
  for (const { source } of regionsWhere(false).filter(isWhole)) hidden.delete(source.path);
  return hidden;
}

/** Gives a function that says why a link of this document gets no copy of a file, as the rest of "the file …". */
export function reasonsAgainstCopies(document: Document, files: Files): (file: string) => string | undefined {
  const off = filesHiddenBy(document, files);
  return (file) => {
    // On a forge, a link to an encrypted file shows nothing of it.
    if (isEncrypted(conversionIn(files.store, file))) return 'is encrypted in git';
    if (off.has(file)) return 'is switched off in the document';
    const source = files.kind(file) === 'file' ? orNothing(() => files.read(file)) : undefined;
    if (!source) return undefined;
    const hidden = isOrgFile(file) && hiddenPartOf(source, document, files);
    if (hidden) return `has ${hidden} that is not exported`;
    const line = lineWithCredentials(source);
    return line && !showsLine(document, file, line)
      ? `seems to hold a password or a token on line ${line}`
      : undefined;
  };
}
