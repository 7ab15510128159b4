// What a build would publish of a document, as Org text, for a program that has its own tree of the document.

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
  /** The document as it was given. */
  written: string;
  text: string;
  /** uniorg changes the indentation of some lines of code, so each block in `text` holds a key to this. */
  code: Map<string, string>;
  /** For each heading of `text`, in order: its id, if a transcluded link leads to it. */
  headingIds: (string | undefined)[];
}

function publish(files: Files, file: string, report: Report): Published {
  const { input } = weaveDocument(file, files, {}, report);
  const trace = new Trace();
  // The export's warnings are about our formats, and would be wrong for a site that has its own.
  const ofExport = new Report();
  const exported = exportDocument({ ...input, readsHtml: true, trace }, files, ofExport);
  const pageOf = (other: string): typeof exported | undefined =>
    other === exported.path ? exported : undefined;
  resolveLinks(exported, files, pageOf, () => false, ofExport);
  if (ofExport.failed) report.include(ofExport);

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
