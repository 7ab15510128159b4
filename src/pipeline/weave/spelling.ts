// Inline text that is already understood, spelled as Org. Its meaning travels with the spelling.
import path from 'node:path';
import type { PhrasingContent } from 'mdast';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { guard, inlineCode, literal } from '../../syntax/org/literal.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import { generatedLine, type WovenLine } from './woven.js';

type Phrasing = readonly PhrasingContent[];

/** Org text, and what it stands for. */
export interface Spelled {
  org: string;
  meaning: Phrasing;
}

const marks = { strong: '*', emphasis: '/', delete: '+' };

export const withoutBars = (org: string): string => org.replaceAll('|', '\\vert{}');

function linkTarget(url: string): string {
  if (/^(?:[a-z][\w+.-]*:|#)/i.test(url)) return escapeLink(url);
  const name = url.replace(/[?#].*/s, '').replaceAll('%20', ' ');
  return escapeLink(`file:${path.posix.normalize(name)}`);
}

function spellOne(node: PhrasingContent, before: string, after: string, depth: number): string {
  switch (node.type) {
    case 'text':
      return node.value.split('\n').map(literal).join('\n');
    case 'inlineCode':
      return inlineCode(node.value.replaceAll('\n', ' '), before, after);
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
      if (!only || (only.type === 'text' && !more && only.value === node.url))
        return `[[${linkTarget(node.url)}]]`;
      const words = only.type === 'image' && !more ? linkTarget(only.url) : spell(node.children, depth + 1);
      return `[[${linkTarget(node.url)}][${words.replace(/\](?=\]|$)/g, `]${guard}`)}]]`;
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

/** As lines with no white space around them. A `::` would make an item's text a term. */
export function asParagraph(meaning: Phrasing): Spelled {
  const lines = spell(meaning).replaceAll(' ::', ` ${guard}::`).split('\n');
  return {
    org: lines
      .map((line) => line.trim())
      .filter(Boolean)
      .join('\n'),
    meaning,
  };
}

export function asLine(meaning: Phrasing): Spelled {
  return {
    org: asParagraph(meaning)
      .org.replace(/(?:\\\\)?\n/g, ' ')
      .normalize(),
    meaning,
  };
}

/** A bar would end the cell even inside code, so there it is an entity between two pieces of code. */
export function asCell(meaning: Phrasing): Spelled {
  const split = meaning.flatMap((node): Phrasing => {
    if (node.type !== 'inlineCode') return [node];
    const pieces = node.value.split(/(\|)/).filter(Boolean);
    return pieces.map((value) => ({ type: value === '|' ? 'text' : 'inlineCode', value }));
  });
  return { org: withoutBars(asLine(split).org), meaning };
}

/** A line that holds these stretches of text, or on which they start. */
export function spelledLine(
  place: Pick<Line, 'file' | 'number'>,
  text: string,
  held: readonly Spelled[],
): WovenLine {
  return { ...generatedLine(place, text), meanings: new Map(held.map(({ org, meaning }) => [org, meaning])) };
}
