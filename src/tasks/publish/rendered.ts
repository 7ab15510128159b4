// This module renders one output of one document. The output is either a separate file, or the Markdown
// document itself with new content in its blocks.

import type { Format } from '../../api.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { rendererFor } from '../../pipeline/render/formats.js';
import type { Job } from '../../pipeline/render/renderer.js';
import { renewsItself } from '../../syntax/markdown/keywords.js';
import { type Renewing, renewed } from './renewal.js';

/**
 * Render a job to the bytes of its output. If the output is the document itself, the result also has a
 * `renewal` with the text before and after.
 */
export async function rendered(job: Job, format: Format): Promise<Renewing> {
  const source = job.files.read(job.document);
  if (!renewsItself(source) || orNothing(() => job.files.confine(job.output)) !== source.path)
    return { path: job.output, bytes: Buffer.from(await (await rendererFor(format))(job)) };
  const { blockContents } = await import('../../pipeline/render/markdown/markdown.js');
  return renewed(source, blockContents(job));
}
