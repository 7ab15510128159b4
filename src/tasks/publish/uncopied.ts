// This module decides which linked files must not be copied into a site. A copy exposes the whole file, which
// may be more than the author meant to publish.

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

/**
 * Describe the part of an Org file that an export would hide, such as `a subtree`, or return undefined if
 * nothing is hidden. Both the file's own settings and the tags of the linking document apply.
 */
function hiddenPartOf(source: Source, document: Document, files: Files): string | undefined {
  const org = orgOf(source);
  const settings = ownSettings(org);
  const trace = new Trace();
  const input = { path: source.path, org, settings, tags: tagFilter(settings, {}), readsHtml: true, trace };
  orNothing(() => exportDocument(input, files, new Report()));
  // The export always omits the heading "Footnotes" but shows its notes, so that section does not count as
  // hidden.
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

/**
 * Return the files that a document hides in whole or in part, except those that it shows in full elsewhere.
 * Hiding an Org file also hides the files that it transcludes.
 */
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

/**
 * Create a function that returns why a file linked from the document must not be copied into the site, or
 * undefined if it may be copied. The reason follows the file's name in a message, as in `is encrypted in git`.
 */
export function reasonsAgainstCopies(document: Document, files: Files): (file: string) => string | undefined {
  const off = filesHiddenBy(document, files);
  return (file) => {
    // On a host such as GitHub, a link to an encrypted file reveals nothing, but a copy would be in plain text.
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
