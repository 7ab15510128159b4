// What every renderer is given, and the table of handlers that it is made of.

import path from 'node:path';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import type { Org } from '../../syntax/org/elements.js';
import type { Destination, Origin, Page } from '../export/tree.js';

/** Makes the URLs for one output. Each returns undefined if the output cannot link there. */
export interface Addresses {
  link(destination: Destination): string | undefined;
  image(destination: Destination): string | undefined;
  source(origin: Origin): string | undefined;
}

export interface Job {
  page: Page;
  /** The woven document. */
  org: Org;
  files: Files;
  /** For problems that only this format has. */
  report: Report;
  /** Absolute paths. */
  document: string;
  output: string;
  banner: string;
  addresses: Addresses;
  /** Another of the project's documents, by its real path, and its output in this format. */
  neighbour(document: string): Pick<Job, 'page' | 'output'> | undefined;
  /** The pages of a site, this one included. */
  site: { name: string; address: string; isCurrent: boolean }[];
}

export type Renderer = (job: Job) => string | Promise<string>;

/** One handler for each type of node. */
export type Handlers<Node extends { type: string }, Result, Context = Job> = {
  [Type in Node['type']]: (node: Node & { type: Type }, job: Context) => Result;
};

export function handle<Node extends { type: string }, Result, Context = Job>(
  handlers: Handlers<Node, Result, Context>,
  node: Node,
  job: Context,
): Result {
  return handlers[node.type as Node['type']](node, job);
}

const references: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => references[character] ?? character);
}

export function unescapeHtml(html: string): string {
  return html.replace(
    /&\w+;/g,
    (reference) => Object.keys(references).find((each) => references[each] === reference) ?? reference,
  );
}

/** A relative URL. Only what would end it or change its meaning is escaped, so that it stays readable. */
export function urlFrom(output: string, file: string): string {
  return (relativePath(path.dirname(output), file) || '.').replace(/[\s%#?:\\<>"]/g, encodeURIComponent);
}
