// Carried Markdown written as Org, for the `org` format and the editor's preview.

import type * as Md from 'mdast';
import { orgCell, orgParagraph } from '../../../syntax/markdown/inline-org.js';
import { languageOfFence } from '../../../syntax/markdown/parse.js';
import { compose, table } from '../../../syntax/org/compose.js';
import { escapeCode, indentationOf } from '../../../syntax/org/syntax.js';
import type { Contents } from '../../weave/markdown-containers.js';
import { listLines, quoteLines } from '../../weave/markdown-containers.js';
import { generatedLine, type WovenLine } from '../../weave/woven.js';

function tableTexts({ align, children }: Md.Table): string[] {
  const columns = align ?? children[0]?.children.map(() => null) ?? [];
  const [header = [], ...body] = children.map((row) =>
    columns.map((_, column) => orgCell(row.children[column]?.children ?? [])),
  );
  // To Org, a row is a header only if another follows.
  if (body.length === 0) body.push(header.map(() => ''));
  // Left to itself, Org would set a column of numbers right.
  const cookies = (align ?? []).map((alignment, column) => {
    const hasNumbers = body.some((row) => /^\W*\d/.test(row[column] ?? ''));
    return alignment || hasNumbers ? `<${alignment?.[0] ?? 'l'}>` : '';
  });
  return compose([table([header, ...body, ...(cookies.some(Boolean) ? [cookies] : [])])])
    .trimEnd()
    .split('\n');
}

function enclosed(kind: string, parameters: string, text: string): string[] {
  return [`#+begin_${kind} ${parameters}`.trim(), ...escapeCode(text).split('\n'), `#+end_${kind}`];
}

function leafTexts(node: Md.RootContent): string[] {
  switch (node.type) {
    case 'paragraph':
      return orgParagraph(node.children);
    // Org has no heading inside an item or a quote.
    case 'heading':
      return orgParagraph([{ type: 'strong', children: node.children }]);
    case 'thematicBreak':
      return ['-----'];
    case 'code': {
      const language = languageOfFence(node);
      return language
        ? enclosed('src', `${language} :exports code`, node.value)
        : enclosed('example', '', node.value);
    }
    case 'html':
      return enclosed('export', 'html', node.value);
    case 'table':
      return tableTexts(node);
    default:
      return [];
  }
}

/** The lines with Org in the place of each block that carries Markdown. */
export function withMarkdownAsOrg(lines: readonly WovenLine[]): WovenLine[] {
  const isCarrier = (line: WovenLine | undefined): boolean =>
    Boolean(line?.markdown) && !line?.text.startsWith('*');
  return lines.flatMap((line, index) => {
    if (isCarrier(lines[index - 1])) return [];
    if (!line.markdown || !isCarrier(line)) return [line];
    const contents: Contents = {
      line: (_, text) => generatedLine(line, text),
      block(node, depth) {
        if (node.type === 'list') return listLines(node, depth, contents);
        if (node.type === 'blockquote') return quoteLines(node, depth, contents);
        return leafTexts(node).map((text) => generatedLine(line, text));
      },
    };
    const indentation = indentationOf(line.text);
    return contents
      .block(line.markdown, 0)
      .map((each) => ({ ...each, text: each.text && indentation + each.text }));
  });
}
