import type { Files } from '../../base/files/files.js';
import type { Org } from '../../syntax/org/elements.js';
import type { Destination, Origin, Page } from '../export/tree.js';

/** How one output spells the way to other things. Nothing means that it has no way there. */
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
  /** Absolute paths. */
  document: string;
  output: string;
  banner: string;
  addresses: Addresses;
  /** The pages of a site, this one included. */
  site: { name: string; address: string; isCurrent: boolean }[];
}

export type Renderer = (job: Job) => string | Promise<string>;

/** One handler for each type of node. */
export type Handlers<Node extends { type: string }, Result> = {
  [Type in Node['type']]: (node: Node & { type: Type }, job: Job) => Result;
};

export function handle<Node extends { type: string }, Result>(
  handlers: Handlers<Node, Result>,
  node: Node,
  job: Job,
): Result {
  return handlers[node.type as Node['type']](node, job);
}

const references: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => references[character] ?? character);
}
