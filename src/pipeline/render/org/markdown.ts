// This module converts the Markdown blocks of a woven document to Org, for the `org` format and for the
// editor's preview.

import type * as Md from 'mdast';
import { markdownToOrgParagraph, markdownToOrgTableCell } from '../../../syntax/markdown/inline-org.js';
import { languageOfFence } from '../../../syntax/markdown/parse.js';
import { createOrgTableNode, stringifyOrgNodes } from '../../../syntax/org/compose.js';
import { escapeOrgBlockText, indentationOf } from '../../../syntax/org/syntax.js';
import type { MarkdownBlockWeaver } from '../../weave/markdown-containers.js';
import { weaveMarkdownList, weaveMarkdownQuote } from '../../weave/markdown-containers.js';
import { createGeneratedOrgLine, type WovenLine } from '../../weave/woven.js';

function orgTableLines({ align, children }: Md.Table): string[] {
  const columns = align ?? children[0]?.children.map(() => null) ?? [];
  const [header = [], ...body] = children.map((row) =>
    columns.map((_, column) => markdownToOrgTableCell(row.children[column]?.children ?? [])),
  );
  // Org treats a row as a header only if another row follows it, so add an empty row.
  if (body.length === 0) body.push(header.map(() => ''));
  // Org right-aligns a column of numbers by default, so give such a column an explicit alignment, like `<l>`.
  const cookies = (align ?? []).map((alignment, column) => {
    const hasNumbers = body.some((row) => /^\W*\d/.test(row[column] ?? ''));
    return alignment || hasNumbers ? `<${alignment?.[0] ?? 'l'}>` : '';
  });
  return stringifyOrgNodes([createOrgTableNode([header, ...body, ...(cookies.some(Boolean) ? [cookies] : [])])])
    .trimEnd()
    .split('\n');
}

function orgBlockLines(kind: string, parameters: string, text: string): string[] {
  return [`#+begin_${kind} ${parameters}`.trim(), ...escapeOrgBlockText(text).split('\n'), `#+end_${kind}`];
}

function leafNodeLines(node: Md.RootContent): string[] {
  switch (node.type) {
    case 'paragraph':
      return markdownToOrgParagraph(node.children);
    // Org allows no heading inside a list item or a quote, so write the heading as bold text.
    case 'heading':
      return markdownToOrgParagraph([{ type: 'strong', children: node.children }]);
    case 'thematicBreak':
      return ['-----'];
    case 'code': {
      const language = languageOfFence(node);
      return language
        ? orgBlockLines('src', `${language} :exports code`, node.value)
        : orgBlockLines('example', '', node.value);
    }
    case 'html':
      return orgBlockLines('export', 'html', node.value);
    case 'table':
      return orgTableLines(node);
    default:
      return [];
  }
}

/** Return the woven lines, with each placeholder for a Markdown block replaced by equivalent Org. */
export function convertMarkdownBlocksToOrg(lines: readonly WovenLine[]): WovenLine[] {
  const isMarkdownPlaceholder = (line: WovenLine | undefined): boolean =>
    Boolean(line?.markdown) && !line?.text.startsWith('*');
  return lines.flatMap((line, index) => {
    if (isMarkdownPlaceholder(lines[index - 1])) return [];
    if (!line.markdown || !isMarkdownPlaceholder(line)) return [line];
    const contents: MarkdownBlockWeaver = {
      line: (_, text) => createGeneratedOrgLine(line, text),
      block(node, depth) {
        if (node.type === 'list') return weaveMarkdownList(node, depth, contents);
        if (node.type === 'blockquote') return weaveMarkdownQuote(node, depth, contents);
        return leafNodeLines(node).map((text) => createGeneratedOrgLine(line, text));
      },
    };
    const indentation = indentationOf(line.text);
    return contents
      .block(line.markdown, 0)
      .map((each) => ({ ...each, text: each.text && indentation + each.text }));
  });
}
