import { firstAtLeast } from '../../base/collections/sorted.js';
import { at, type Line, type Problem } from '../../base/diagnostics/diagnostic.js';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { locating } from '../../base/diagnostics/report.js';
import { guard } from '../../syntax/org/literal.js';
import type { Markup } from '../../syntax/org/markup.js';
import { targetKey } from '../../syntax/org/targets.js';
import { parseMarkup } from '../../syntax/org/uniorg.js';
import type { WovenLine } from '../weave/woven.js';
import type { Context } from './context.js';
import { pendingLink } from './links.js';
import { rawText } from './raw.js';
import { joinTexts, trimmed } from './spacing.js';
import { type Inline, text } from './tree.js';

/** One stretch of inline text being converted. */
interface Passage {
  context: Context;
  lineAt(offset: number): WovenLine;
  depth: number;
  inLink?: boolean;
}

type Handler<Node> = (markup: Node, passage: Passage) => Inline[];
type Handlers = { [Type in Markup['type']]: Handler<Markup & { type: Type }> };

const styleMarks = {
  bold: '*',
  italic: '/',
  underline: '_',
  'strike-through': '+',
  subscript: '',
  superscript: '',
};
const code = (value: string): Inline => ({ type: 'code', value: value.replace(/\s*\n\s*/g, ' ') });

/** As in Emacs, except that `--flag` and `my--function` keep their hyphens. */
function specialStrings(value: string): string {
  if (!/--|\.\.\.|\\-/.test(value)) return value;
  return value
    .replace(/(?<!-)---(?!-)/g, '—')
    .replace(/(?<!-)--(?![-\p{L}>])/gu, '–')
    .replaceAll('...', '…')
    .replaceAll('\\-', '\u00ad');
}

function warn({ context, lineAt }: Passage, { offset }: Markup, problem: Problem): void {
  context.report.add(at(lineAt(offset)), problem);
}

function prose(written: string, offset: number, passage: Passage): Inline[] {
  const { options, radio } = passage.context;
  const line = passage.lineAt(offset);
  const typeset = (part: string): Inline[] => {
    const special = options.has('-') ? specialStrings(part) : part;
    const value = line.generated ? special.replaceAll(guard, '') : special;
    if (!options.has('\\n')) return value ? [text(value)] : [];
    return value
      .split('\n')
      .flatMap((each, index): Inline[] => (index ? [{ type: 'break' }, text(each)] : [text(each)]));
  };
  if (!radio || passage.inLink) return typeset(written);
  return written
    .split(radio)
    .flatMap((part, index) =>
      index % 2 ? pendingLink(passage.context, part, typeset(part), line, true) : typeset(part),
    );
}

const handlers: Handlers = {
  text: ({ value, offset }, passage) => prose(value, offset, passage),
  code: ({ value }) => [code(value)],
  break: () => [{ type: 'break' }],
  styled({ style, children }, passage) {
    const converted = convert(children, passage);
    if (passage.context.options.has('*') || !styleMarks[style]) {
      return [{ type: 'styled', style, children: converted }];
    }
    return [text(styleMarks[style]), ...converted, text(styleMarks[style])];
  },
  entity: ({ value, written }, { context }) => [text(context.options.has('e') ? value : written)],
  cookie: ({ value }, { context }) => (context.options.has('stat') ? [text(value)] : []),
  timestamp({ value }, { context }) {
    const isWanted = ['t', value.startsWith('<') ? 'active' : 'inactive'].includes(context.options.value('<'));
    return isWanted ? [text(value)] : [];
  },
  math({ value, display, written }, { context }) {
    if (context.options.value('tex') === 'verbatim') return [text(written)];
    return context.options.has('tex')
      ? [{ type: 'math', value: value.trim().replace(/\s*\n\s*/g, ' '), display }]
      : [];
  },
  link({ target, children, offset }, passage) {
    const description = convert(children, { ...passage, inLink: true });
    return passage.inLink
      ? [text(target)]
      : pendingLink(passage.context, target, description, passage.lineAt(offset));
  },
  footnote(markup, passage) {
    const { options, footnotes } = passage.context;
    if (!options.has('f')) return [];
    const number = footnotes.number(passage.lineAt(markup.offset), markup.label, markup.definition);
    if (number !== undefined) return [{ type: 'footnote', number }];
    warn(passage, markup, {
      code: 'broken-link',
      message: `the footnote [fn:${markup.label}] has no definition`,
    });
    return [text(`[fn:${markup.label}]`)];
  },
  target({ name, isRadio, offset }, { context, lineAt }) {
    const anchor = context.anchors.explicit(name);
    context.anchors.name(targetKey.name(name), lineAt(offset).file, { anchor });
    return [{ type: 'anchor', anchor }, ...(isRadio ? [text(name)] : [])];
  },
  snippet: ({ backend, value, offset }, { context, lineAt }) =>
    rawText(backend, value, lineAt(offset), context),
  source({ language, header, value, result, offset }, passage) {
    const { context, lineAt } = passage;
    const line = lineAt(offset);
    const exports = context.code.inlineExports(context.section, language, { value: header, line });
    if (exports === 'none') return [];
    if (result === undefined || exports === 'code') return [code(value)];
    const shown = inlines([{ ...line, text: result }], context, passage.depth + 1);
    return exports === 'both' ? [code(value), text(' '), ...shown] : shown;
  },
  call(markup, passage) {
    warn(passage, markup, {
      code: 'not-evaluated',
      message: `${markup.value} has no stored result, so it stays as written`,
    });
    return [code(markup.value)];
  },
  citation(markup, passage) {
    warn(passage, markup, {
      code: 'unsupported',
      message: 'citations are not supported, so this one stays as written',
    });
    return [text(markup.value)];
  },
};

function convert(markup: Markup[], passage: Passage): Inline[] {
  checkNesting(passage.depth, 'marks');
  const inner = {
    context: passage.context,
    lineAt: passage.lineAt,
    inLink: passage.inLink,
    depth: passage.depth + 1,
  };
  const parts: Inline[] = [];
  for (const each of markup) {
    for (const part of (handlers[each.type] as Handler<Markup>)(each, inner)) parts.push(part);
  }
  return joinTexts(parts);
}

function lineFinder(lines: readonly WovenLine[], joined: string): (offset: number) => WovenLine {
  const breaks: number[] = [];
  for (let offset = joined.indexOf('\n'); offset >= 0; offset = joined.indexOf('\n', offset + 1)) {
    breaks.push(offset);
  }
  return (offset) => (lines[firstAtLeast(breaks, offset)] ?? lines.at(-1)) as WovenLine;
}

/** The inline content of some lines. Each line's `text` is the part to convert. */
export function inlines(lines: readonly Line[], context: Context, depth = 0): Inline[] {
  const [first] = lines;
  if (!first) return [];
  return locating(at(first), () => {
    const written = lines.map((line) => line.text.replace(/^[ \t\f]+|(?<![ \t\f])[ \t\f]+$/g, '')).join('\n');
    const expanded = context.macros.expand(written, context.section, lineFinder(lines, written));
    const scripts = context.options.value('^');
    const markup = parseMarkup(expanded, {
      scripts: scripts === '{}' || (first as WovenLine).generated ? '{}' : scripts !== 'nil',
    });
    return trimmed(convert(markup, { context, lineAt: lineFinder(lines, expanded), depth }));
  });
}

/** The inline content of a part of a line, such as a title or a cell. */
export function inlinesIn(line: Line, part: string, context: Context): Inline[] {
  return inlines([{ ...line, text: part }], context);
}
