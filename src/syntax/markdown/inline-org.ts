// Inline Markdown written as Org, as far as Org can spell it. Nothing reads this back for its meaning.
import path from 'node:path';
import type { PhrasingContent } from 'mdast';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { guard, inlineCode, literal } from '../../syntax/org/literal.js';
import { escapeLink } from '../../syntax/org/syntax.js';

type Phrasing = readonly PhrasingContent[];

declare module 'mdast' {
  interface LinkData {
    /** On a link that we made: it leads to where the page shows this line of its file. */
    shownLine?: number;
  }
  interface TableData {
    /** On a table that `:index` made. */
    isIndex?: boolean;
  }
}

const marks = { strong: '*', emphasis: '/', delete: '+' };

function linkTarget(url: string): string {
  if (/^(?:[a-z][\w+.-]*:|#)/i.test(url)) return escapeLink(url);
  const name = url.replace(/[?#].*/s, '').replace(/%(?:2[035]|3F)/g, decodeURIComponent);
  return escapeLink(`file:${path.posix.normalize(name)}`);
}

function spellOne(node: PhrasingContent, before: string, after: string, depth: number): string {
  switch (node.type) {
    case 'text':
      return node.value.split('\n').map(literal).join('\n');
    case 'inlineCode':
      return inlineCode(node.value.replaceAll('\n', ' '), before, after);
    case 'formula':
      return node.isDisplayed ? `\\[${node.value}\\]` : `\\(${node.value}\\)`;
    case 'break':
      return '\\\\\n';
    case 'strong':
    case 'emphasis':
    case 'delete': {
      const marked = marks[node.type] + spell(node.children, depth + 1) + marks[node.type];
      return (/[\s(]$/.test(before) ? '' : guard) + marked + (/^[\s.,;:!?)]/.test(after) ? '' : guard);
    }
    case 'html':
      return `@@html:${node.value.replaceAll('\n', ' ')}@@`;
    case 'image':
      return `[[${linkTarget(node.url)}]]`;
    case 'link': {
      const [only, more] = node.children;
      const search = node.data?.shownLine === undefined ? '' : `::${node.data.shownLine}`;
      if (!only || (only.type === 'text' && !more && only.value === node.url))
        return `[[${linkTarget(node.url)}]]`;
      const words = only.type === 'image' && !more ? linkTarget(only.url) : spell(node.children, depth + 1);
      return `[[${linkTarget(node.url)}${search}][${words.replace(/\](?=\]|$)/g, `]${guard}`)}]]`;
    }
    case 'footnoteReference':
      return `${/(?:^|\n)\s*$/.test(before) ? guard : ''}[fn:${node.identifier}]`;
    default:
      return '';
  }
}

function spell(nodes: Phrasing, depth = 0): string {
  checkNesting(depth, 'marks');
  const textAt = (index: number): string => {
    const node = nodes[index];
    if (!node) return ' ';
    return node.type === 'text' ? node.value : '';
  };
  return nodes.map((node, index) => spellOne(node, textAt(index - 1), textAt(index + 1), depth)).join('');
}

/** Lines with no white space around them. A `::` would make an item's text a term. */
export function orgParagraph(nodes: Phrasing): string[] {
  const lines = spell(nodes).replaceAll(' ::', ` ${guard}::`).split('\n');
  return lines.map((line) => line.trim()).filter(Boolean);
}

export function orgLine(nodes: Phrasing): string {
  return orgParagraph(nodes)
    .join('\n')
    .replace(/(?:\\\\)?\n/g, ' ')
    .normalize();
}

/** A bar would end the cell even inside code, so there it is an entity between two pieces of code. */
export function orgCell(nodes: Phrasing): string {
  const split = nodes.flatMap((node): Phrasing => {
    if (node.type !== 'inlineCode') return [node];
    const pieces = node.value.split(/(\|)/).filter(Boolean);
    return pieces.map((value) => ({ type: value === '|' ? 'text' : 'inlineCode', value }));
  });
  return orgLine(split).replaceAll('|', '\\vert{}');
}
