// Writes the Org that we compose ourselves.
import { stringify } from 'uniorg-stringify/lib/stringify.js';

/** The part of a uniorg tree that uniorg-stringify reads. Only Org that we compose goes through it: it loses text. */
export interface OrgNode {
  type: string;
  [field: string]: unknown;
}

export const text = (value: string): OrgNode => ({ type: 'text', value });

export const keyword = (key: string, value: string): OrgNode => ({ type: 'keyword', key, value });

export const headline = (level: number, title: string): OrgNode => ({
  type: 'headline',
  level,
  todoKeyword: null,
  priority: null,
  commented: false,
  tags: [],
  children: [text(title)],
});

/** A table whose first row is its header. The cells are Org already. */
export function table([header = [], ...rows]: string[][]): OrgNode {
  const cell = (value: string): OrgNode => ({ type: 'table-cell', children: [text(value)] });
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

export function compose(nodes: OrgNode[]): string {
  return stringify(nodes as unknown as Parameters<typeof stringify>[0]);
}
