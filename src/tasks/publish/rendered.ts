// This module renders one output of one document. The output is either a separate file, or the Markdown
// document itself with new content in its blocks.

import type { Format } from '../../api.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { rendererFor } from '../../pipeline/render/formats.js';
import type { RenderJob } from '../../pipeline/render/renderer.js';
import { isBuiltInPlace } from '../../syntax/markdown/keywords.js';
import { type OutputWrite, renewBlocks } from './renewal.js';

/**
 * Render a job to the bytes of its output. If the output is the document itself, the result also has a
 * `renewal` with the text before and after.
 */
export async function renderOutput(job: RenderJob, format: Format): Promise<OutputWrite> {
  const source = job.files.read(job.document);
  if (!isBuiltInPlace(source) || orNothing(() => job.files.resolveInProject(job.output)) !== source.path)
    return { path: job.output, bytes: Buffer.from(await (await rendererFor(format))(job)) };
  const { renderBlockContents } = await import('../../pipeline/render/markdown/markdown.js');
  return renewBlocks(source, renderBlockContents(job));
}
