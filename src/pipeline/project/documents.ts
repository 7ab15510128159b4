// Takes a project's documents through weaving and export, each once.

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

/** A document, woven and exported. */
export interface Document {
  /** As it was named, which its outputs are named after; `exported.path` is the real one. */
  path: string;
  exportName: Keyword | undefined;
  woven: Woven;
  org: Org;
  tags: TagFilter;
  exported: Exported;
  /** Text and Texinfo show the Org that a comment in raw HTML hides from the other formats. */
  exportedFor(format: Format, report: Report): Exported;
}

/** A document as it is written, before its directives are followed. */
export const writtenOrg = perSource(
  (source): Org => (isMarkdownFile(source.path) ? markdownAsOrg(source) : orgOf(source)),
);

/** Most of the files that a document will read, without parsing its directives. */
function linkedFiles({ path, text }: Source): string[] {
  const links = new Set(text.match(/(?<=^(?:<!-- )?#\+transclude: \[\[)\.[^:\]\n\0]+/gim));
  return [...links].map((link) => resolveFrom(path, link));
}

/** Follows a document's directives, and gives what its export starts from. */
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

/** Composes each of a project's documents when it is first needed, and keeps its problems apart from the others'. */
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

  /** Undefined if it cannot be read at all. */
  get(file: string): Document | undefined {
    return this.entry(file).document;
  }

  reportOf(file: string): Report {
    return this.entry(file).report;
  }

  /** The document at a real path, if the project has one there. */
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
      // Each regular expression has its own timeout. This one covers many that each stay just under it.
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

/** Composes the chosen documents, and reports their problems. The project's others are at hand for links. */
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
