// This module produces the Org text that a build would publish for a document. It serves the unified plugin,
// which has its own tree of the document.

import { randomUUID } from 'node:crypto';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { limits, withinTime } from '../../base/diagnostics/limits.js';
import { Report, withPlace } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { sourceFrom } from '../../base/files/source.js';
import { exportDocument } from '../../pipeline/export/export.js';
import { resolveLinks } from '../../pipeline/export/resolve-links.js';
import { Trace } from '../../pipeline/export/trace.js';
import { weaveDocument } from '../../pipeline/project/documents.js';
import { withMarkdownAsOrg } from '../../pipeline/render/org/markdown.js';
import { orgText } from '../../pipeline/render/org/org.js';
import { parseWoven } from '../../pipeline/weave/woven.js';
import { publishedLines, withPlainTables } from './published-lines.js';
import { Respeller } from './respell.js';

export interface Published {
  /** This field holds the document's original text, before weaving. */
  written: string;
  text: string;
  /**
   * uniorg changes the indentation of some lines of code. So each code block in `text` holds only a placeholder
   * key, and this map gives the code for each key.
   */
  code: Map<string, string>;
  /**
   * This list has one entry for each heading of `text`, in order. The entry is the heading's id if a
   * transcluded link leads to the heading, and undefined otherwise.
   */
  headingIds: (string | undefined)[];
}

function publish(files: Files, file: string, report: Report): Published {
  const { input } = weaveDocument(file, files, {}, report);
  const trace = new Trace();
  // Keep the export's diagnostics separate unless it fails. Its warnings are about orgweave's output formats,
  // and would be wrong for a site that does its own rendering.
  const exportReport = new Report();
  const exported = exportDocument({ ...input, readsHtml: true, trace }, files, exportReport);
  const pageOf = (other: string): typeof exported | undefined =>
    other === exported.path ? exported : undefined;
  resolveLinks(exported, files, pageOf, () => false, exportReport);
  if (exportReport.failed) report.include(exportReport);

  const respeller = new Respeller(trace, input.path, files.root);
  const shown = publishedLines(input.org, input.path, trace);
  const lines = withPlainTables(withMarkdownAsOrg(respeller.withMarkdownPrepared(shown)));
  const code = new Map<string, string>();
  const withKeys = lines.map(({ markdown: _, ...line }) => {
    if (!line.code) return line;
    const key = randomUUID();
    code.set(key, line.code.text);
    return { ...line, code: { ...line.code, text: key } };
  });
  const { text, footnotes } = orgText({
    org: parseWoven(withKeys),
    files,
    document: input.path,
    output: input.path,
    respell: (markup, written, line) => respeller.respell(markup, written, line),
  });
  const { saved, name } = files.read(file);
  return {
    written: sourceFrom(saved.bytes, input.path, name, saved.imposed).text,
    text: text + footnotes,
    code,
    headingIds: Array.from(trace.headings.values(), ({ anchor }) =>
      respeller.anchors.has(anchor) ? anchor.id : undefined,
    ),
  };
}

export function publishedOrg(files: Files, file: string, report: Report): Published {
  return withPlace(atFile(file), () =>
    withinTime('this document', () => publish(files, file, report), limits.documentSeconds),
  );
}
