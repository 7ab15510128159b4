// Transcluded Markdown as lines of Org, so that levels, filters, links and every format treat it like the rest.
import type * as Md from 'mdast';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { lineOf, regionOf, type Source } from '../../base/files/source.js';
import { markdownSections } from '../../syntax/markdown/headings.js';
import { keywordLines } from '../../syntax/markdown/keywords.js';
import { firstLine, lastLine } from '../../syntax/markdown/parse.js';
import { compose, table } from '../../syntax/org/compose.js';
import { guard } from '../../syntax/org/literal.js';
import { parseExcerpt, placeholder } from './markdown-excerpt.js';
import { asCell, asLine, asParagraph, spelledLine } from './spelling.js';
import { generatedLine, type WovenLine } from './woven.js';

const alertMark = /^\[!(note|tip|important|warning|caution)\](?:\n|$)/i;
const onlyComments = /^(?:\s*<!--(?:(?!-->)[\s\S])*-->)*\s*$/;

const indented = (lines: WovenLine[], width: number): WovenLine[] =>
  lines.map((line) => (line.text ? { ...line, text: ' '.repeat(width) + line.text } : line));

/** GitHub's `> [!NOTE]`: its kind, and its blocks without that mark. */
function alertIn({
  children: [first, ...rest],
}: Md.Blockquote): { name: string; blocks: Md.RootContent[] } | undefined {
  const [opening, ...more] = first?.type === 'paragraph' ? first.children : [];
  const [mark = '', name] = (opening?.type === 'text' && alertMark.exec(opening.value)) || [];
  if (!name || first?.type !== 'paragraph' || opening?.type !== 'text') return undefined;
  const children = [{ ...opening, value: opening.value.slice(mark.length) }, ...more];
  return { name: name.toLowerCase(), blocks: [{ ...first, children }, ...rest] };
}

class Converter {
  private readonly slugs: Map<number, string>;

  constructor(private readonly source: Source) {
    this.slugs = new Map(markdownSections(source).map(({ first, slug }) => [first, slug]));
  }

  /** `depth` counts the items, quotes and footnotes around the blocks. */
  blocks(nodes: readonly Md.RootContent[], depth: number): WovenLine[] {
    const lines: WovenLine[] = [];
    let previous: Md.RootContent | undefined;
    for (const node of nodes) {
      checkNesting(depth, 'lists and quotes', lineOf(this.source, firstLine(node)));
      const own = this.block(node, depth);
      if (own.length === 0) continue;
      // Only something between them keeps two lists apart.
      if (previous) lines.push(this.line(node, previous.type === 'list' && node.type === 'list' ? '#' : ''));
      for (const line of own) lines.push(line);
      previous = node;
    }
    return lines;
  }

  /** Blocks after the mark of an item or a footnote. Only a paragraph can share that line. */
  after(mark: string, node: Md.ListItem | Md.FootnoteDefinition, depth: number, width: number): WovenLine[] {
    const lines = this.blocks(node.children, depth + 1);
    const [first, ...rest] = lines;
    return first && node.children[0]?.type === 'paragraph' && first.meanings
      ? [{ ...first, text: `${mark} ${first.text}` }, ...indented(rest, width)]
      : [this.line(node, mark), ...indented(lines, width)];
  }

  private place(node: Md.Nodes): Pick<Line, 'file' | 'number'> {
    return { file: this.source.path, number: firstLine(node) };
  }

  private line(node: Md.Nodes, text: string): WovenLine {
    return generatedLine(this.place(node), text);
  }

  private block(node: Md.RootContent, depth: number): WovenLine[] {
    switch (node.type) {
      case 'paragraph':
        return this.paragraph(node, node.children);
      case 'heading':
        // Org has no heading inside an item or a quote.
        return depth === 0
          ? this.heading(node)
          : this.paragraph(node, [{ type: 'strong', children: node.children }]);
      case 'thematicBreak':
        return [this.line(node, '-----')];
      case 'code':
        return this.code(node);
      case 'html':
        return this.html(node);
      case 'blockquote':
        return this.quote(node, depth);
      case 'list':
        return this.list(node, depth);
      case 'table':
        return this.table(node);
      default:
        return [];
    }
  }

  private paragraph(node: Md.Nodes, children: Md.PhrasingContent[]): WovenLine[] {
    const spelled = asParagraph(children);
    return spelled.org
      ? spelled.org.split('\n').map((text) => spelledLine(this.place(node), text, [spelled]))
      : [];
  }

  private heading(node: Md.Heading): WovenLine[] {
    const { org, meaning } = asLine(node.children);
    // Neither tags nor the section that Org keeps for itself.
    const title = org.endsWith(':') || org === 'Footnotes' ? org + guard : org;
    const slug = this.slugs.get(firstLine(node));
    const drawer = slug ? [':PROPERTIES:', `:CUSTOM_ID: ${slug}`, ':END:'] : [];
    return [
      spelledLine(this.place(node), `${'*'.repeat(node.depth)} ${title}`, [{ org: title, meaning }]),
      ...drawer.map((text) => this.line(node, text)),
    ];
  }

  private sealed(node: Md.Nodes, kind: string, parameters: string, text: string, first: number): WovenLine[] {
    const region = regionOf(this.source, first, first + text.split('\n').length - 1);
    return [
      { ...this.line(node, `#+begin_${kind} ${parameters}`.trim()), code: { text, region } },
      this.line(node, `#+end_${kind}`),
    ];
  }

  private code(node: Md.Code): WovenLine[] {
    const isFenced = lastLine(node) - firstLine(node) >= node.value.split('\n').length;
    const first = firstLine(node) + (isFenced ? 1 : 0);
    const language = /^\w[\w+#.-]*/.exec(node.lang ?? '')?.[0];
    return language
      ? this.sealed(node, 'src', `${language} :exports code`, node.value, first)
      : this.sealed(node, 'example', '', node.value, first);
  }

  /** HTML runs on to the next blank line, so there may be directives within it. */
  private html(node: Md.Html): WovenLine[] {
    let number = firstLine(node);
    return node.value.split(placeholder).flatMap((piece, index) => {
      const keyword = index > 0 ? keywordLines(this.source).get(number) : undefined;
      const line = lineOf(this.source, number);
      const text = line.text.slice(keyword?.written.length);
      const directive = keyword && !/^#\+export/i.test(text) ? [{ ...line, text, written: line.text }] : [];
      const html = onlyComments.test(piece) ? [] : this.sealed(node, 'export', 'html', piece.trim(), number);
      number += piece.split('\n').length - 1;
      return [...directive, ...html];
    });
  }

  private quote(node: Md.Blockquote, depth: number): WovenLine[] {
    const alert = depth === 0 ? alertIn(node) : undefined;
    const lines = this.blocks(alert?.blocks ?? node.children, depth + 1);
    // A block ends at the first end line of its name, so one that holds quotes needs another name than theirs.
    const inner = new Set(lines.map(({ text }) => /^\s*#\+end_quote.*/.exec(text)?.[0].trim()).filter(Boolean));
    const name = alert?.name ?? (inner.size > 0 ? `quote-${inner.size + 1}` : 'quote');
    return [this.line(node, `#+begin_${name}`), ...lines, this.line(node, `#+end_${name}`)];
  }

  private list({ ordered, start, spread, children }: Md.List, depth: number): WovenLine[] {
    const isLoose = Boolean(spread) || children.some((item) => item.spread);
    return children.flatMap((item, index) => {
      const number = (start ?? 1) + index;
      const bullet = ordered ? `${number}.` : '-';
      const counter = ordered && index === 0 && number !== 1 ? ` [@${number}]` : '';
      const checkbox = typeof item.checked === 'boolean' ? ` [${item.checked ? 'X' : ' '}]` : '';
      return this.after(bullet + counter + checkbox, item, depth, bullet.length + 1).map((line, row) =>
        row === 0 ? { ...line, isLoose } : line,
      );
    });
  }

  private table(node: Md.Table): WovenLine[] {
    const alignments = node.align ?? [];
    const cells = node.children.map((row) =>
      alignments.map((_, column) => asCell(row.children[column]?.children ?? [])),
    );
    const [header = [], ...body] = cells.map((row) => row.map(({ org }) => org));
    // To Org, a row is a header only if another follows.
    if (body.length === 0) body.push(header.map(() => ''));
    // Left to itself, Org would set a column of numbers right.
    const cookies = alignments.map((alignment, column) => {
      const hasNumbers = body.some((row) => /^\W*\d/.test(row[column] ?? ''));
      return alignment || hasNumbers ? `<${alignment?.[0] ?? 'l'}>` : '';
    });
    const texts = compose([table([header, ...body, ...(cookies.some(Boolean) ? [cookies] : [])])])
      .trimEnd()
      .split('\n');
    return texts.map((text, index) => {
      // The rule under the header is no row.
      const row = Math.max(0, index - 1);
      return spelledLine(this.place(node.children[row] ?? node), text, cells[row] ?? []);
    });
  }
}

/** `name` keeps the file's footnotes apart from those of others. */
export function markdownLines(source: Source, lines: readonly Line[], name: string): WovenLine[] {
  const { blocks, notes } = parseExcerpt(source, lines, name);
  const converter = new Converter(source);
  return [
    ...converter.blocks(blocks, 0),
    ...notes.flatMap((note) => [
      generatedLine({ file: source.path, number: firstLine(note) }, ''),
      ...converter.after(`[fn:${note.identifier}]`, note, 0, 0),
    ]),
  ];
}
