// This module renders one output of one document. The output is either a separate file, or the Markdown
// document itself with new content in its blocks.

import type { Format } from '../../api.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { rendererFor } from '../../pipeline/render/formats.js';
import type { RenderJob } from '../../pipeline/render/renderer.js';
import { isItsOwnOutput } from '../../syntax/markdown/keywords.js';
import { type OutputPathAndBytes, replaceBlockContents } from './renewal.js';

/**
 * Render one output to bytes. For a Markdown document that is updated in place, the result also has a
 * `renewal`, which holds the document's old and new text.
 */
export async function renderOutput(job: RenderJob, format: Format): Promise<OutputPathAndBytes> {
  const source = job.files.read(job.document);
  if (
    !isItsOwnOutput(source) ||
    undefinedOnExpectedError(() => job.files.resolveInProject(job.output)) !== source.path
  )
    return { path: job.output, bytes: Buffer.from(await (await rendererFor(format))(job)) };
  const { renderSelfUpdatingMarkdownBlocks } = await import('../../pipeline/render/markdown/markdown.js');
  return replaceBlockContents(source, renderSelfUpdatingMarkdownBlocks(job));
}
