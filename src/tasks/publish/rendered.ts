// One output of one document: a file of its own, or the document with its blocks renewed.

import type { Format } from '../../api.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { rendererFor } from '../../pipeline/render/formats.js';
import type { Job } from '../../pipeline/render/renderer.js';
import { renewsItself } from '../../syntax/markdown/keywords.js';
import { type Renewing, renewed } from './renewal.js';

/** The bytes of an output; and where that is the document itself, what changes in it. */
export async function rendered(job: Job, format: Format): Promise<Renewing> {
  const source = job.files.read(job.document);
  if (!renewsItself(source) || orNothing(() => job.files.confine(job.output)) !== source.path)
    return { path: job.output, bytes: Buffer.from(await (await rendererFor(format))(job)) };
  const { blockContents } = await import('../../pipeline/render/markdown/markdown.js');
  return renewed(source, blockContents(job));
}
