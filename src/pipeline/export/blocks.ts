import { at } from '../../base/diagnostics/diagnostic.js';
import { parseHeaderArguments } from '../../syntax/babel/header-arguments.js';
import { dedentBlock } from '../../syntax/code/indentation.js';
import { affiliatedValue, type Element, type ElementType } from '../../syntax/org/elements.js';
import { columnAfter, indentationOf } from '../../syntax/org/syntax.js';
import { targetKey } from '../../syntax/org/targets.js';
import type { WovenLine } from '../weave/woven.js';
import { textOf } from './code.js';
import type { Context } from './context.js';
import { inlines, inlinesIn } from './inline.js';
import { keyword } from './keywords.js';
import { texinfoAttributes } from './manual.js';
import { rawText } from './raw.js';
import { table } from './table.js';
import { type Block, type Image, isForManuals, type ListItem, paragraphOf, plainText, text } from './tree.js';

type Handler = (element: Element, context: Context) => Block[];

const checkboxes = { ' ': 'off', X: 'on', '-': 'partly' } as const;

const nothing: Handler = () => [];
const contents: Handler = ({ children }, context) => blocks(children, context);
const writtenText = ({ body }: Element): string => body.map((line) => line.text).join('\n');

function paragraph(element: Element, context: Context): Block[] {
  if (/^\s*#\+(?:transclude|include)\b/i.test(element.body[0]?.text ?? '')) {
    const message =
      'this is published as text: a directive needs a line of its own, and a colon after its name';
    context.report.add(at(element.line), { code: 'unsupported', message });
  }
  const children = inlines(element.body, context);
  const [only, more] = children;
  return only?.type === 'math' && only.display && !more
    ? [{ type: 'math', value: only.value }]
    : paragraphOf(children);
}

function list({ children }: Element, context: Context): Block[] {
  const first = children[0]?.item;
  const kind = /\d/.test(first?.bullet ?? '')
    ? 'ordered'
    : first?.term === undefined
      ? 'unordered'
      : 'description';
  let number = 0;
  const items = children.map(({ item, line, children: content }): ListItem => {
    number = item?.counter ?? number + 1;
    return {
      number: kind === 'ordered' ? number : undefined,
      checkbox: item?.checkbox && checkboxes[item.checkbox],
      term: item?.term === undefined ? undefined : inlinesIn(line, item.term, context),
      children: blocks(content, context),
    };
  });
  return [{ type: 'list', kind, items }];
}

/** Line ends and indentation count in verse; no-break spaces keep them through any renderer. */
function verse(element: Element, context: Context): Block[] {
  const lines = dedentBlock(writtenText(element)).split('\n');
  const indented = element.body.map((line, index) => {
    const indentation = '\u00a0'.repeat(columnAfter(indentationOf(lines[index] ?? '')));
    return { ...line, text: line.text.trim() && indentation + line.text.trimStart() };
  });
  return [{ type: 'verse', children: inlines(indented, context, { keepsLines: true }) }];
}

function container(element: Element, context: Context): Block[] {
  const { value, line } = element;
  // Org cannot nest a quote in a quote, so those from Markdown are numbered.
  const name = (line as WovenLine).generated ? element.name.replace(/^quote-\d+$/, 'quote') : element.name;
  const children = blocks(element.children, context);
  if (name !== 'details') return [{ type: 'container', name, children }];
  const inner = children.find((child) => child.type === 'container' && child.name === 'summary');
  const [first] = inner?.type === 'container' ? inner.children : [];
  const title = value.replace(/^:(?:summary|title)\s+/, '').replace(/^"(.*)"$/, '$1') || 'Details';
  const summary = first?.type === 'paragraph' ? first.children : inlinesIn(line, title, context);
  const rest = children.flatMap((child) =>
    child === inner && child.type === 'container'
      ? child.children.filter((it) => it !== first || it.type !== 'paragraph')
      : child,
  );
  return [{ type: 'container', name, summary, children: rest }];
}

const handlers: Record<ElementType, Handler> = {
  paragraph,
  keyword,
  'plain-list': list,
  item: contents,
  table: (element, context) => (context.options.has('|') ? table(element, context) : []),
  'src-block': (element, context) => context.code.executable(element, context),
  'babel-call': (element, context) => context.code.executable(element, context),
  'example-block': (element, context) =>
    context.code.listing(element, textOf(element), undefined, element.value, context),
  'fixed-width': (element, { options }) =>
    options.has(':')
      ? [{ type: 'code', text: dedentBlock(writtenText(element).replace(/^[ \t]*: ?/gm, '')) }]
      : [],
  'export-block': (element, context) => rawText(element.value, textOf(element), element.line, context),
  'verse-block': verse,
  'quote-block': container,
  'center-block': container,
  'special-block': container,
  'dynamic-block': contents,
  drawer: (element, context) => (context.options.admits('d', element.name) ? contents(element, context) : []),
  'property-drawer': ({ body }, { options }) => {
    const shown = body
      .map((line) => line.text.trim().slice(1))
      .filter((line) => options.admits('prop', line.split(':', 1)[0] ?? ''));
    return shown.length > 0 ? [{ type: 'code', text: shown.join('\n') }] : [];
  },
  planning: ({ line }, { options }) => paragraphOf(options.has('p') ? [text(line.text.trim())] : []),
  clock: ({ line }, { options }) => paragraphOf(options.has('c') ? [text(line.text.trim())] : []),
  'latex-environment': (element, { options }) =>
    options.has('tex') ? [{ type: 'math', value: dedentBlock(writtenText(element)) }] : [],
  'horizontal-rule': () => [{ type: 'rule' }],
  'diary-sexp': ({ line }, { report }) => {
    report.add(at(line), {
      code: 'not-evaluated',
      message: 'a diary expression needs Lisp to be evaluated, so it is left out',
    });
    return [];
  },
  'footnote-definition': nothing,
  'comment-block': nothing,
  comment: nothing,
};

function firstImage(converted: Block[]): Image | undefined {
  const children = converted[0]?.type === 'paragraph' ? converted[0].children : [];
  return children
    .flatMap((child) => (child.type === 'link' ? child.children : child))
    .find((child) => child.type === 'image');
}

/** Adds what `#+name:`, `#+caption:` and the `#+attr_…:` lines say. */
function decorated(element: Element, converted: Block[], context: Context): Block[] {
  const all = (wanted: string): Element['affiliated'] => element.affiliated.filter(({ key }) => key === wanted);
  const caption = inlines(
    all('caption').map(({ line, value }) => ({ ...line, text: value })),
    context,
  );
  const image = firstImage(converted);
  if (image) {
    const attributes = new Map(
      all('attr_html')
        .flatMap(parseHeaderArguments)
        .map(({ name, value }) => [name, value]),
    );
    image.alt = attributes.get('alt') ?? (plainText(caption) || image.alt);
    image.width = /^\d+%?(?=(?:px)?$)/.exec(attributes.get('width') ?? '')?.[0];
  }
  const texinfo = texinfoAttributes(element);
  for (const node of texinfo.size > 0 ? [image, ...converted] : []) {
    const takesThem =
      node?.type === 'image' || node?.type === 'list' || node?.type === 'table' || node?.type === 'container';
    if (takesThem) node.texinfo = texinfo;
  }
  const captioned: Block[] =
    caption.length > 0 ? [...converted, { type: 'caption', children: caption }] : converted;
  const name = affiliatedValue(element, 'name');
  if (!name) return captioned;
  const anchor = context.anchors.explicit(name);
  context.anchors.name(targetKey.name(name), element.line.file, {
    anchor,
    label: caption.length > 0 ? caption : undefined,
  });
  return [{ type: 'anchor', anchor }, ...captioned];
}

export function blocks(elements: readonly Element[], context: Context): Block[] {
  const converted: Block[] = [];
  for (const element of elements) {
    const own = context.code.hidesResult(element) ? [] : handlers[element.type](element, context);
    const isDecorated = element.affiliated.length > 0 && !own.every(isForManuals);
    for (const block of isDecorated ? decorated(element, own, context) : own) {
      const last = isForManuals(block) ? undefined : converted.findLast((each) => !isForManuals(each));
      // One piece of HTML is often written as several `#+html:` lines.
      if (
        block.type === 'raw' &&
        last?.type === 'raw' &&
        last.format === block.format &&
        element.type === 'keyword'
      ) {
        last.value += `\n${block.value}`;
      } else converted.push(block);
    }
  }
  return converted;
}
