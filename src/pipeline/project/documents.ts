// This module weaves and exports a project's documents. Each document is processed only once.

import type { Format } from '../../api.js';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { resourceLimits, runWithTimeLimit } from '../../base/diagnostics/limits.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, resolveRelativeToFile } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { memoizePerSource, regionOf } from '../../base/files/source.js';
import type { OrgKeyword, ParsedOrg } from '../../syntax/org/elements.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { readOrgSettings } from '../../syntax/org/settings.js';
import { createTagFilter, type TagFilter, type TagOptions } from '../../syntax/org/tags.js';
import { type ExportDocumentInput, type ExportedPage, exportDocument } from '../export/export.js';
import { markdownDocumentAsOrgLines, reportUnpairedBlockComments } from '../weave/markdown-document.js';
import { warnOfDirectivesMissingColon } from '../weave/warnings.js';
import { weaveOrg } from '../weave/weave.js';
import { parseWovenLines, type WovenDocument } from '../weave/woven.js';
import type { Project } from './project.js';

/** An `ExportedDocument` holds the results of weaving and exporting one document. */
export interface ExportedDocument {
  /**
   * `path` is the document's path as the user gave it, and outputs are named after it. `exported.path` is the
   * path with symbolic links resolved.
   */
  path: string;
  exportName: OrgKeyword | undefined;
  woven: WovenDocument;
  org: ParsedOrg;
  tags: TagFilter;
  exported: ExportedPage;
  /**
   * Return the exported page for an output format. All formats normally share one page. The exception is Org
   * text between raw `<!--` and `-->`. Plain text and Texinfo show that text, so they need their own page.
   */
  exportedFor(format: Format, report: Report): ExportedPage;
}

/** Return a document parsed as Org, before any of its directives are followed. */
export const parseDocumentWithoutWeaving = memoizePerSource(
  (source): ParsedOrg =>
    isMarkdownFile(source.path) ? markdownDocumentAsOrgLines(source) : parsedOrgOf(source),
);

/** Guess which files a document will read, without parsing its directives. The list may be incomplete. */
function linkedFiles({ path, text }: Source): string[] {
  const links = new Set(text.match(/(?<=^(?:<!-- )?#\+transclude: \[\[)\.[^:\]\n\0]+/gim));
  return [...links].map((link) => resolveRelativeToFile(path, link));
}

/** Weave a document, and return the woven lines together with the input for `exportDocument`. */
export function weaveDocument(
  file: string,
  files: Files,
  choice: TagOptions,
  report: Report,
): Pick<ExportedDocument, 'woven' | 'exportName'> & { input: Omit<ExportDocumentInput, 'readsHtml'> } {
  const source = files.read(file);
  const written = parseDocumentWithoutWeaving(source);
  if (isMarkdownFile(source.path)) {
    warnOfDirectivesMissingColon(regionOf(source), report);
    reportUnpairedBlockComments(source, report);
  }
  files.queueAttributeLookup(linkedFiles(source));
  const own = readOrgSettings(written, files, report);
  const woven = weaveOrg(written, files, createTagFilter(own, choice), report);
  const isUnchanged = woven.references.length === 0 && !report.failed;
  const org = isUnchanged ? written : parseWovenLines(woven.lines);
  const settings = isUnchanged ? own : readOrgSettings(org, files, report);
  const input = { path: source.path, org, settings, tags: createTagFilter(settings, choice) };
  return { woven, input, exportName: own.keywordsNamed('export_file_name').at(-1) };
}

/**
 * A `DocumentCache` weaves and exports each document when it is first needed. Each document has its own report.
 */
export class DocumentCache {
  private readonly composed = new Map<string, { document: ExportedDocument | undefined; report: Report }>();
  private readonly byRealPath: Map<string | undefined, string>;

  constructor(
    readonly paths: readonly string[],
    private readonly files: Files,
    private readonly choice: TagOptions,
  ) {
    this.byRealPath = new Map(
      paths.map((file) => [undefinedOnExpectedError(() => files.resolveInProject(file)), file]),
    );
  }

  /**
   * Return the woven and exported document, or undefined if a failure stopped it, such as an unreadable file.
   */
  get(file: string): ExportedDocument | undefined {
    return this.entry(file).document;
  }

  reportOf(file: string): Report {
    return this.entry(file).report;
  }

  /**
   * Find a document of the project by its path with symbolic links resolved. Return undefined if there is none.
   */
  atRealPath(real: string): ExportedDocument | undefined {
    const file = this.byRealPath.get(real);
    return file === undefined ? undefined : this.get(file);
  }

  all(paths = this.paths): ExportedDocument[] {
    return paths.flatMap((file) => this.get(file) ?? []);
  }

  private entry(file: string): { document: ExportedDocument | undefined; report: Report } {
    let entry = this.composed.get(file);
    if (!entry) {
      const report = new Report();
      // Limit the time for the whole document. Each regular expression has a timeout too, but a document could
      // contain many slow expressions that each finish just in time.
      const compose = (): ExportedDocument =>
        runWithTimeLimit('this document', () => this.compose(file, report), resourceLimits.documentSeconds);
      entry = { document: report.attempt(diagnosticPlaceAtLineStart(file), compose), report };
      this.composed.set(file, entry);
    }
    return entry;
  }

  private compose(file: string, report: Report): ExportedDocument {
    const { files, choice } = this;
    const { woven, input, exportName } = weaveDocument(file, files, choice, report);
    const exported = exportDocument({ ...input, readsHtml: true }, files, report);
    let withoutHtml: ExportedPage | undefined;
    const exportedFor = (format: Format, problems: Report): ExportedPage => {
      if (!exported.hasHiddenText || (format !== 'txt' && format !== 'texi')) return exported;
      const again = (): ExportedPage => exportDocument({ ...input, readsHtml: false }, files, problems);
      withoutHtml ??= problems.attempt(diagnosticPlaceAtLineStart(file), () =>
        runWithTimeLimit('this document', again, resourceLimits.documentSeconds),
      );
      return withoutHtml ?? exported;
    };
    return { path: file, exportName, woven, org: input.org, tags: input.tags, exported, exportedFor };
  }
}

/**
 * Weave and export the documents at `paths`, and add their problems to the project's report. The returned cache
 * also offers the project's other documents, so that links to them can be resolved.
 */
export function weaveAndExportDocuments(
  project: Project,
  paths: string[],
  choice: TagOptions,
): { documents: DocumentCache; chosen: ExportedDocument[] } {
  const configured = undefinedOnExpectedError(() => project.configuredDocuments('documents')) ?? [];
  // A site lists its documents in this order. Building only some of the configured ones must not reorder it.
  const isPartialBuild = paths.length < configured.length && paths.every((file) => configured.includes(file));
  const all = new Set(isPartialBuild ? configured : [...paths, ...configured]);
  const documents = new DocumentCache([...all], project.files, choice);
  for (const file of paths) project.report.include(documents.reportOf(file));
  return { documents, chosen: documents.all(paths) };
}
