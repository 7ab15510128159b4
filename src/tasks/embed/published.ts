// This module produces the Org text that a build would publish for a document. orgweave's plugin for the
// `unified` library merges that text into the syntax tree that it is given.

import { randomUUID } from 'node:crypto';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { resourceLimits, runWithTimeLimit } from '../../base/diagnostics/limits.js';
import { Report, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { sourceFromBytes } from '../../base/files/source.js';
import { exportDocument } from '../../pipeline/export/export.js';
import { resolveLinks } from '../../pipeline/export/resolve-links.js';
import { ExportedContentTrace } from '../../pipeline/export/trace.js';
import { weaveDocument } from '../../pipeline/project/documents.js';
import { convertMarkdownBlocksToOrg } from '../../pipeline/render/org/markdown.js';
import { renderWovenOrg } from '../../pipeline/render/org/org.js';
import { parseWovenLines } from '../../pipeline/weave/woven.js';
import { stripOrgSettingsFromTables, stripUnpublishedOrgLines } from './published-lines.js';
import { InlineOrgRewriterForUniorg } from './respell.js';

export interface WovenOrgForUnifiedPlugin {
  /** This field holds the document's original text, before weaving. */
  written: string;
  text: string;
  /**
   * uniorg changes the indentation of some lines of code. So each code block in `text` holds only a placeholder
   * key, and this map gives the code for each key.
   */
  code: Map<string, string>;
  /**
   * `headingIds` has one entry for each heading of the published Org text, in order. A heading only needs an id
   * if transcluded text links to it. The other entries are undefined.
   */
  headingIds: (string | undefined)[];
}

function publish(files: Files, file: string, report: Report): WovenOrgForUnifiedPlugin {
  const { input } = weaveDocument(file, files, {}, report);
  const trace = new ExportedContentTrace();
  // Pass on the export's diagnostics only if the export fails. Its warnings are about orgweave's own output
  // formats, and would be wrong for a site that does its own rendering.
  const exportReport = new Report();
  const exported = exportDocument({ ...input, readsHtml: true, trace }, files, exportReport);
  const pageOf = (other: string): typeof exported | undefined =>
    other === exported.path ? exported : undefined;
  resolveLinks(exported, files, pageOf, () => false, exportReport);
  if (exportReport.failed) report.include(exportReport);

  const respeller = new InlineOrgRewriterForUniorg(trace, input.path, files.root);
  const shown = stripUnpublishedOrgLines(input.org, input.path, trace);
  const lines = stripOrgSettingsFromTables(convertMarkdownBlocksToOrg(respeller.withMarkdownPrepared(shown)));
  const code = new Map<string, string>();
  const withKeys = lines.map(({ markdown: _, ...line }) => {
    if (!line.code) return line;
    const key = randomUUID();
    code.set(key, line.code.text);
    return { ...line, code: { ...line.code, text: key } };
  });
  const { text, footnotes } = renderWovenOrg({
    org: parseWovenLines(withKeys),
    files,
    document: input.path,
    output: input.path,
    respell: (markup, written, line) => respeller.respell(markup, written, line),
  });
  const { saved, name } = files.read(file);
  return {
    written: sourceFromBytes(saved.bytes, input.path, name, saved.gitEncoding).text,
    text: text + footnotes,
    code,
    headingIds: Array.from(trace.headings.values(), ({ anchor }) =>
      respeller.anchors.has(anchor) ? anchor.id : undefined,
    ),
  };
}

export function weaveOrgForUnifiedPlugin(files: Files, file: string, report: Report): WovenOrgForUnifiedPlugin {
  return runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(file), () =>
    runWithTimeLimit('this document', () => publish(files, file, report), resourceLimits.documentSeconds),
  );
}
