// This module builds and prints the Org that orgweave generates itself, such as headings and tables.
import { stringify } from 'uniorg-stringify/lib/stringify.js';

/**
 * An `OrgNode` has just the fields that uniorg-stringify needs to print Org. That library drops some text, so
 * use it only for Org that orgweave generates, and never for text that a user wrote.
 */
export interface OrgNode {
  type: string;
  [field: string]: unknown;
}

export const createOrgTextNode = (value: string): OrgNode => ({ type: 'text', value });

export const createOrgKeywordNode = (key: string, value: string): OrgNode => ({ type: 'keyword', key, value });

export const createOrgHeadlineNode = (level: number, title: string): OrgNode => ({
  type: 'headline',
  level,
  todoKeyword: null,
  priority: null,
  commented: false,
  tags: [],
  children: [createOrgTextNode(title)],
});

/**
 * Build a table whose first row is its header. Each cell must already be valid Org, since it is not escaped.
 */
export function createOrgTableNode([header = [], ...rows]: string[][]): OrgNode {
  const cell = (value: string): OrgNode => ({ type: 'table-cell', children: [createOrgTextNode(value)] });
  const row = (cells: string[]): OrgNode => ({
    type: 'table-row',
    rowType: 'standard',
    children: cells.map(cell),
  });
  return {
    type: 'table',
    tableType: 'org',
    children: [row(header), { type: 'table-row', rowType: 'rule' }, ...rows.map(row)],
  };
}

export function stringifyOrgNodes(nodes: OrgNode[]): string {
  return stringify(nodes as unknown as Parameters<typeof stringify>[0]);
}
