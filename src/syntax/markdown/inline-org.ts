// This module converts inline Markdown to Org, as far as Org can express it. The conversion may lose detail,
// because orgweave never relies on the resulting Org to interpret the Markdown.
import path from 'node:path';
import type { PhrasingContent } from 'mdast';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { escapeOrgText, formatOrgInlineCode, zeroWidthSpace } from '../../syntax/org/literal.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';

type Phrasing = readonly PhrasingContent[];

declare module 'mdast' {
  interface LinkData {
    /**
     * A link that orgweave generates can point to a line of a source file, whose number is `shownLine`. The
     * link leads to the place on the page where that line is shown.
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
 * Convert inline Markdown to trimmed, non-empty lines of Org. Escape each `::`, which in a list item would turn
 * the text before it into a description term.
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
 * Convert inline Markdown to the text of an Org table cell. A `|` ends a cell even inside code, so it is
 * written as `\vert{}`, and code that contains one is split around it.
 */
export function markdownToOrgCell(nodes: Phrasing): string {
  const split = nodes.flatMap((node): Phrasing => {
    if (node.type !== 'inlineCode') return [node];
    const pieces = node.value.split(/(\|)/).filter(Boolean);
    return pieces.map((value) => ({ type: value === '|' ? 'text' : 'inlineCode', value }));
  });
  return markdownToOrgLine(split).replaceAll('|', '\\vert{}');
}
