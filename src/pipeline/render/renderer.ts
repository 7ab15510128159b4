// This module defines the input of every renderer, and the helpers that the renderers share.

import path from 'node:path';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { ParsedOrg } from '../../syntax/org/elements.js';
import type { CodeOrigin, LinkDestination, Page } from '../export/tree.js';

/**
 * An `OutputUrlResolver` builds the URLs for one output file. Each method returns undefined if the output
 * cannot link to the target.
 */
export interface OutputUrlResolver {
  link(destination: LinkDestination): string | undefined;
  image(destination: LinkDestination): string | undefined;
  source(origin: CodeOrigin): string | undefined;
}

/** A `RenderJob` holds everything that a renderer needs to write one document in one format. */
export interface RenderJob {
  page: Page;
  /** `org` is the parsed document after weaving. */
  org: ParsedOrg;
  files: Files;
  /** `report` collects the problems that a renderer finds, which are specific to its format. */
  report: Report;
  /** `document` and `output` are absolute paths. */
  document: string;
  output: string;
  banner: string;
  addresses: OutputUrlResolver;
  /**
   * Look up another document of the project by its real path. Return that document's export tree (`page`) and
   * the path of its output in the current format.
   */
  neighbour(document: string): Pick<RenderJob, 'page' | 'output'> | undefined;
  /** `site` lists all pages of the site, including the one that is being rendered. */
  site: { name: string; address: string; isCurrent: boolean }[];
}

export type Renderer = (job: RenderJob) => string | Promise<string>;

/** A `NodeHandlers` table has one rendering function for each type of node. */
export type NodeHandlers<Node extends { type: string }, Result, Context = RenderJob> = {
  [Type in Node['type']]: (node: Node & { type: Type }, job: Context) => Result;
};

export function callNodeHandler<Node extends { type: string }, Result, Context = RenderJob>(
  handlers: NodeHandlers<Node, Result, Context>,
  node: Node,
  job: Context,
): Result {
  return handlers[node.type as Node['type']](node, job);
}

const htmlEntities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => htmlEntities[character] ?? character);
}

export function unescapeHtml(html: string): string {
  return html.replace(
    /&\w+;/g,
    (reference) => Object.keys(htmlEntities).find((each) => htmlEntities[each] === reference) ?? reference,
  );
}

/**
 * Return the relative URL that leads from `output` to `file`. To keep the URL readable, escape only the
 * characters that would end it or change its meaning.
 */
export function relativeUrlFromOutputToFile(output: string, file: string): string {
  return (relativePath(path.dirname(output), file) || '.').replace(/[\s%#?:\\<>"]/g, encodeURIComponent);
}
