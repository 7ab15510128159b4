// This module decides which linked files must not be copied into a site. A copy exposes the whole file, which
// may be more than the author meant to publish.

import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isOrgFile } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import { gitConversionOf } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { exportDocument } from '../../pipeline/export/export.js';
import { ExportTrace } from '../../pipeline/export/trace.js';
import { findLineWithCredentials } from '../../pipeline/modules/credentials.js';
import type { ComposedDocument } from '../../pipeline/project/documents.js';
import { excerptPartsOf } from '../../pipeline/select/selection.js';
import {
  filesOfDisabledDirectives,
  filterDirectivesByCodeHidden,
  regionsShownBy,
} from '../../pipeline/weave/followed.js';
import { elementsOfType, type OrgSection } from '../../syntax/org/elements.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { settingsWithoutSetupFiles } from '../../syntax/org/settings.js';
import { createTagFilter } from '../../syntax/org/tags.js';
import { filesTranscludedBy } from '../tangle/tangle.js';

/**
 * Describe the part of an Org file that an export would hide, such as `a subtree`, or return undefined if
 * nothing is hidden. Both the file's own settings and the tags of the linking document apply.
 */
function hiddenPartOf(source: Source, document: ComposedDocument, files: Files): string | undefined {
  const org = parsedOrgOf(source);
  const settings = settingsWithoutSetupFiles(org);
  const trace = new ExportTrace();
  const input = {
    path: source.path,
    org,
    settings,
    tags: createTagFilter(settings, {}),
    readsHtml: true,
    trace,
  };
  orNothing(() => exportDocument(input, files, new Report()));
  // The export always omits the heading "Footnotes" but shows its notes, so that section does not count as
  // hidden.
  const isHidden = (section: OrgSection): boolean =>
    document.tags.hidesOwnSubtree(section) ||
    (section.level > 0 &&
      !trace.headings.has(section.line) &&
      settings.parseHeading(section).text !== 'Footnotes');
  if (org.sections.some(isHidden)) return 'a subtree';
  const blocks = elementsOfType(org, 'src-block');
  return blocks.some(({ element }) => trace.blocksOf(element).length === 0) ? 'a source block' : undefined;
}

const showsLine = ({ woven }: ComposedDocument, file: string, line: number): boolean =>
  regionsShownBy(woven)
    .flatMap((region) => (region.source.path === file ? excerptPartsOf(region) : []))
    .some(({ first, last }) => first <= line && line <= last);

/**
 * Return the files that a document hides in whole or in part, except those that it shows in full elsewhere.
 * Hiding an Org file also hides the files that it transcludes.
 */
function filesHiddenBy({ woven }: ComposedDocument, files: Files): Set<string> {
  const isWhole = (region: Region): boolean =>
    excerptPartsOf(region).length === 1 && region.first === 1 && region.last >= region.source.lines.length;
  const regionsWhere = (isHidden: boolean): Region[] =>
    regionsShownBy(filterDirectivesByCodeHidden(woven, isHidden));
  const hidden = new Set([
    ...filesOfDisabledDirectives(woven, files),
    ...regionsWhere(true).map(({ source }) => source.path),
  ]);
  for (const file of hidden) {
    const inner = isOrgFile(file) ? orNothing(() => filesTranscludedBy(files.read(file), files)) : [];
    for (const each of inner ?? []) hidden.add(each);
  }
  for (const { source } of regionsWhere(false).filter(isWhole)) hidden.delete(source.path);
  return hidden;
}

/**
 * Create a function that returns why a file linked from the document must not be copied into the site, or
 * undefined if it may be copied. The reason follows the file's name in a message, as in `is encrypted in git`.
 */
export function createSiteCopyChecker(
  document: ComposedDocument,
  files: Files,
): (file: string) => string | undefined {
  const off = filesHiddenBy(document, files);
  return (file) => {
    // On a host such as GitHub, a link to an encrypted file reveals nothing, but a copy would be in plain text.
    if (isEncrypted(gitConversionOf(files.store, file))) return 'is encrypted in git';
    if (off.has(file)) return 'is switched off in the document';
    const source = files.kind(file) === 'file' ? orNothing(() => files.read(file)) : undefined;
    if (!source) return undefined;
    const hidden = isOrgFile(file) && hiddenPartOf(source, document, files);
    if (hidden) return `has ${hidden} that is not exported`;
    const line = findLineWithCredentials(source);
    return line && !showsLine(document, file, line)
      ? `seems to hold a password or a token on line ${line}`
      : undefined;
  };
}
