// This module converts inline Markdown to Org, as far as Org can express it. Losing detail is acceptable,
// because orgweave never reads the Markdown's meaning back from that Org.
import path from 'node:path';
import type { PhrasingContent } from 'mdast';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { escapeOrgText, formatOrgInlineCode, zeroWidthSpace } from '../../syntax/org/literal.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';

type Phrasing = readonly PhrasingContent[];

declare module 'mdast' {
  interface LinkData {
    /**
     * `shownLine` is set on a generated link to a line of a source file, and holds that line's number. The link
     * leads to wherever the page shows the line.
     */
    shownLine?: number;
  }
  interface TableData {
    /** `isIndex` is true on a table that `:index` generated. */
    isIndex?: boolean;
  }
}

const emphasisMarkers = { strong: '*', emphasis: '/', delete: '+' };

function orgTargetForUrl(url: string): string {
  if (/^(?:[a-z][\w+.-]*:|#)/i.test(url)) return escapeOrgLinkTarget(url);
  const name = url.replace(/[?#].*/s, '').replace(/%(?:2[035]|3F)/g, decodeURIComponent);
  return escapeOrgLinkTarget(`file:${path.posix.normalize(name)}`);
}

function convertNode(node: PhrasingContent, before: string, after: string, depth: number): string {
  switch (node.type) {
    case 'text':
      return node.value.split('\n').map(escapeOrgText).join('\n');
    case 'inlineCode':
      return formatOrgInlineCode(node.value.replaceAll('\n', ' '), before, after);
    case 'formula':
      return node.isDisplayed ? `\\[${node.value}\\]` : `\\(${node.value}\\)`;
    case 'break':
      return '\\\\\n';
    case 'strong':
    case 'emphasis':
    case 'delete': {
      const marked =
        emphasisMarkers[node.type] + convertNodes(node.children, depth + 1) + emphasisMarkers[node.type];
      return (
        (/[\s(]$/.test(before) ? '' : zeroWidthSpace) +
        marked +
        (/^[\s.,;:!?)]/.test(after) ? '' : zeroWidthSpace)
      );
    }
    case 'html':
      return `@@html:${node.value.replaceAll('\n', ' ')}@@`;
    case 'image':
      return `[[${orgTargetForUrl(node.url)}]]`;
    case 'link': {
      const [only, more] = node.children;
      const search = node.data?.shownLine === undefined ? '' : `::${node.data.shownLine}`;
      if (!only || (only.type === 'text' && !more && only.value === node.url))
        return `[[${orgTargetForUrl(node.url)}]]`;
      const words =
        only.type === 'image' && !more ? orgTargetForUrl(only.url) : convertNodes(node.children, depth + 1);
      return `[[${orgTargetForUrl(node.url)}${search}][${words.replace(/\](?=\]|$)/g, `]${zeroWidthSpace}`)}]]`;
    }
    case 'footnoteReference':
      return `${/(?:^|\n)\s*$/.test(before) ? zeroWidthSpace : ''}[fn:${node.identifier}]`;
    default:
      return '';
  }
}

function convertNodes(nodes: Phrasing, depth = 0): string {
  enforceNestingLimit(depth, 'marks');
  const textAt = (index: number): string => {
    const node = nodes[index];
    if (!node) return ' ';
    return node.type === 'text' ? node.value : '';
  };
  return nodes.map((node, index) => convertNode(node, textAt(index - 1), textAt(index + 1), depth)).join('');
}

/**
 * Convert inline Markdown to trimmed, non-empty lines of Org. Escape each `::`, because Org reads `- a :: b` as
 * an item of a description list.
 */
export function markdownToOrgParagraph(nodes: Phrasing): string[] {
  const lines = convertNodes(nodes).replaceAll(' ::', ` ${zeroWidthSpace}::`).split('\n');
  return lines.map((line) => line.trim()).filter(Boolean);
}

export function markdownToOrgLine(nodes: Phrasing): string {
  return markdownToOrgParagraph(nodes)
    .join('\n')
    .replace(/(?:\\\\)?\n/g, ' ')
    .normalize();
}

/**
 * Convert inline Markdown to the text of an Org table cell. In Org, a `|` ends the cell even inside inline
 * code. So move each `|` out of the code, and write it as `\vert{}`.
 */
export function markdownToOrgTableCell(nodes: Phrasing): string {
  const split = nodes.flatMap((node): Phrasing => {
    if (node.type !== 'inlineCode') return [node];
    const pieces = node.value.split(/(\|)/).filter(Boolean);
    return pieces.map((value) => ({ type: value === '|' ? 'text' : 'inlineCode', value }));
  });
  return markdownToOrgLine(split).replaceAll('|', '\\vert{}');
}
