// This module decides which linked files must not be copied into a site. A copy exposes the whole file, which
// may be more than the author meant to publish.

import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isOrgFile } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import { gitContentConversionOf } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { exportDocument } from '../../pipeline/export/export.js';
import { ExportedContentTrace } from '../../pipeline/export/trace.js';
import { findLineWithCredentials } from '../../pipeline/modules/credentials.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import { splitExcerptIntoRegions } from '../../pipeline/select/selection.js';
import {
  filesNamedByDisabledDirectives,
  filterDirectivesByCodeVisibility,
  regionsShownBy,
} from '../../pipeline/weave/followed.js';
import { elementsOfType, type OrgSection } from '../../syntax/org/elements.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { orgSettingsIgnoringSetupFiles } from '../../syntax/org/settings.js';
import { createTagFilter } from '../../syntax/org/tags.js';
import { filesTranscludedBy } from '../tangle/tangle.js';

/**
 * A page links to an Org file. Check whether an export of that file would hide part of it, by its own tags or
 * by the page's export tags. Return a phrase for the hidden part, such as `a subtree`, or undefined if nothing
 * is hidden.
 */
function hiddenPartOf(source: Source, document: ExportedDocument, files: Files): string | undefined {
  const org = parsedOrgOf(source);
  const settings = orgSettingsIgnoringSetupFiles(org);
  const trace = new ExportedContentTrace();
  const input = {
    path: source.path,
    org,
    settings,
    tags: createTagFilter(settings, {}),
    readsHtml: true,
    trace,
  };
  undefinedOnExpectedError(() => exportDocument(input, files, new Report()));
  // A section called "Footnotes" is not hidden text. The export omits its heading, but still shows its notes.
  const isHidden = (section: OrgSection): boolean =>
    document.tags.hidesOwnSubtree(section) ||
    (section.level > 0 &&
      !trace.headings.has(section.line) &&
      settings.parseHeading(section).text !== 'Footnotes');
  if (org.sections.some(isHidden)) return 'a subtree';
  const blocks = elementsOfType(org, 'src-block');
  return blocks.some(({ element }) => trace.blocksOf(element).length === 0) ? 'a source block' : undefined;
}

const showsLine = ({ woven }: ExportedDocument, file: string, line: number): boolean =>
  regionsShownBy(woven)
    .flatMap((region) => (region.source.path === file ? splitExcerptIntoRegions(region) : []))
    .some(({ first, last }) => first <= line && line <= last);

/**
 * Return the files that a document hides, for example with a disabled directive. If an Org file is hidden, so
 * are the files that it transcludes. A file that another directive shows in full does not count as hidden.
 */
function filesHiddenBy({ woven }: ExportedDocument, files: Files): Set<string> {
  const isWhole = (region: Region): boolean =>
    splitExcerptIntoRegions(region).length === 1 &&
    region.first === 1 &&
    region.last >= region.source.lines.length;
  const regionsWhere = (isHidden: boolean): Region[] =>
    regionsShownBy(filterDirectivesByCodeVisibility(woven, isHidden));
  const hidden = new Set([
    ...filesNamedByDisabledDirectives(woven, files),
    ...regionsWhere(true).map(({ source }) => source.path),
  ]);
  for (const file of hidden) {
    const inner = isOrgFile(file)
      ? undefinedOnExpectedError(() => filesTranscludedBy(files.read(file), files))
      : [];
    for (const each of inner ?? []) hidden.add(each);
  }
  for (const { source } of regionsWhere(false).filter(isWhole)) hidden.delete(source.path);
  return hidden;
}

/**
 * Create a function that checks whether a linked file may be copied into the site. The function returns
 * undefined if it may, and otherwise a reason such as `is encrypted in git`.
 */
export function createPrivateFileDetector(
  document: ExportedDocument,
  files: Files,
): (file: string) => string | undefined {
  const off = filesHiddenBy(document, files);
  return (file) => {
    // Never copy a file that git stores encrypted, because the copy in the site would be plain text.
    if (isEncrypted(gitContentConversionOf(files.store, file))) return 'is encrypted in git';
    if (off.has(file)) return 'is switched off in the document';
    const source = files.kind(file) === 'file' ? undefinedOnExpectedError(() => files.read(file)) : undefined;
    if (!source) return undefined;
    const hidden = isOrgFile(file) && hiddenPartOf(source, document, files);
    if (hidden) return `has ${hidden} that is not exported`;
    const line = findLineWithCredentials(source);
    return line && !showsLine(document, file, line)
      ? `seems to hold a password or a token on line ${line}`
      : undefined;
  };
}
