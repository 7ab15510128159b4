// This module composes a project's documents, which means weaving and then exporting them. Each is composed
// only once.

import type { Format } from '../../api.js';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { limits, withinTime } from '../../base/diagnostics/limits.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, resolveFrom } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { perSource, regionOf } from '../../base/files/source.js';
import type { Keyword, Org } from '../../syntax/org/elements.js';
import { orgOf } from '../../syntax/org/parse.js';
import { readSettings } from '../../syntax/org/settings.js';
import { type TagChoice, type TagFilter, tagFilter } from '../../syntax/org/tags.js';
import { type Exported, type ExportInput, exportDocument } from '../export/export.js';
import { checkBlocks, markdownAsOrg } from '../weave/markdown-document.js';
import { warnOfMissingColons } from '../weave/warnings.js';
import { weave } from '../weave/weave.js';
import { parseWoven, type Woven } from '../weave/woven.js';
import type { Project } from './project.js';

/** A `ComposedDocument` holds the results of weaving and exporting one document. */
export interface Document {
  /**
   * `path` is the document's path as the user gave it, and outputs are named after it. `exported.path` is the
   * path with symbolic links resolved.
   */
  path: string;
  exportName: Keyword | undefined;
  woven: Woven;
  org: Org;
  tags: TagFilter;
  exported: Exported;
  /**
   * Return the export to use for a format. Plain text and Texinfo may need their own, because they show Org
   * text that a raw HTML comment hides from the other formats.
   */
  exportedFor(format: Format, report: Report): Exported;
}

/** Return a document parsed as Org, before any of its directives are followed. */
export const writtenOrg = perSource(
  (source): Org => (isMarkdownFile(source.path) ? markdownAsOrg(source) : orgOf(source)),
);

/** Guess which files a document will read, without parsing its directives. The list may be incomplete. */
function linkedFiles({ path, text }: Source): string[] {
  const links = new Set(text.match(/(?<=^(?:<!-- )?#\+transclude: \[\[)\.[^:\]\n\0]+/gim));
  return [...links].map((link) => resolveFrom(path, link));
}

/** Weave a document, and return the woven lines together with the input for `exportDocument`. */
export function weaveDocument(
  file: string,
  files: Files,
  choice: TagChoice,
  report: Report,
): Pick<Document, 'woven' | 'exportName'> & { input: Omit<ExportInput, 'readsHtml'> } {
  const source = files.read(file);
  const written = writtenOrg(source);
  if (isMarkdownFile(source.path)) {
    warnOfMissingColons(regionOf(source), report);
    checkBlocks(source, report);
  }
  files.expect(linkedFiles(source));
  const own = readSettings(written, files, report);
  const woven = weave(written, files, tagFilter(own, choice), report);
  const isUnchanged = woven.references.length === 0 && !report.failed;
  const org = isUnchanged ? written : parseWoven(woven.lines);
  const settings = isUnchanged ? own : readSettings(org, files, report);
  const input = { path: source.path, org, settings, tags: tagFilter(settings, choice) };
  return { woven, input, exportName: own.all('export_file_name').at(-1) };
}

/**
 * A `DocumentCache` weaves and exports each document when it is first needed. Each document has its own report.
 */
export class Documents {
  private readonly composed = new Map<string, { document: Document | undefined; report: Report }>();
  private readonly byRealPath: Map<string | undefined, string>;

  constructor(
    readonly paths: readonly string[],
    private readonly files: Files,
    private readonly choice: TagChoice,
  ) {
    this.byRealPath = new Map(paths.map((file) => [orNothing(() => files.confine(file)), file]));
  }

  /**
   * Return the woven and exported document, or undefined if a failure stopped it, such as an unreadable file.
   */
  get(file: string): Document | undefined {
    return this.entry(file).document;
  }

  reportOf(file: string): Report {
    return this.entry(file).report;
  }

  /**
   * Return the project's document whose real path (with symbolic links resolved) is `real`, if there is one.
   */
  at(real: string): Document | undefined {
    const file = this.byRealPath.get(real);
    return file === undefined ? undefined : this.get(file);
  }

  all(paths = this.paths): Document[] {
    return paths.flatMap((file) => this.get(file) ?? []);
  }

  private entry(file: string): { document: Document | undefined; report: Report } {
    let entry = this.composed.get(file);
    if (!entry) {
      const report = new Report();
      // Each regular expression has its own timeout. The limit for the whole document catches many slow
      // expressions that each stay just under theirs.
      const compose = (): Document =>
        withinTime('this document', () => this.compose(file, report), limits.documentSeconds);
      entry = { document: report.attempt(atFile(file), compose), report };
      this.composed.set(file, entry);
    }
    return entry;
  }

  private compose(file: string, report: Report): Document {
    const { files, choice } = this;
    const { woven, input, exportName } = weaveDocument(file, files, choice, report);
    const exported = exportDocument({ ...input, readsHtml: true }, files, report);
    let withoutHtml: Exported | undefined;
    const exportedFor = (format: Format, problems: Report): Exported => {
      if (!exported.hasHiddenText || (format !== 'txt' && format !== 'texi')) return exported;
      const again = (): Exported => exportDocument({ ...input, readsHtml: false }, files, problems);
      withoutHtml ??= problems.attempt(atFile(file), () =>
        withinTime('this document', again, limits.documentSeconds),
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
export function composeChosen(
  project: Project,
  paths: string[],
  choice: TagChoice,
): { documents: Documents; chosen: Document[] } {
  const all = new Set([...paths, ...(orNothing(() => project.configured('documents')) ?? [])]);
  const documents = new Documents([...all], project.files, choice);
  for (const file of paths) project.report.include(documents.reportOf(file));
  return { documents, chosen: documents.all(paths) };
}
