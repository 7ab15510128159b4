// This module converts Org's inline objects to inline nodes of the export tree, with one handler for each type.

import { diagnosticPlaceInLine, type Problem, type SourceLine } from '../../base/diagnostics/diagnostic.js';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { createOffsetToLineLookup } from '../../syntax/org/inline/lines.js';
import { parseInlineMarkup } from '../../syntax/org/inline/parse.js';
import { zeroWidthSpace } from '../../syntax/org/literal.js';
import type { InlineMarkupContext, PositionedInlineObject } from '../../syntax/org/markup.js';
import { linkTargetKeyFormatters } from '../../syntax/org/targets.js';
import type { WovenLine } from '../weave/woven.js';
import { tryDecodeUri } from './address.js';
import type { ExportContext } from './context.js';
import { convertLink, linkDescriptionAsImageAddress } from './links.js';
import { kbdMacroBackendName } from './macros.js';
import { convertExportSnippet } from './raw.js';
import { mergeAdjacentText, trimWhitespaceAroundInlines } from './spacing.js';
import { createTextNode, type Inline, wrapInParagraph } from './tree.js';

/**
 * A `Passage` holds the state for converting the inline markup of one paragraph, table cell or similar text.
 */
interface Passage {
  context: ExportContext;
  lineAt(offset: number): WovenLine;
  depth: number;
  inLink: boolean;
  keepsLines: boolean;
}

type Handler<Node> = (markup: Node, passage: Passage) => Inline[];
type Handlers = { [Type in PositionedInlineObject['type']]: Handler<PositionedInlineObject & { type: Type }> };

const styleMarks = {
  bold: '*',
  italic: '/',
  underline: '_',
  'strike-through': '+',
  subscript: '',
  superscript: '',
};
const onOneLine = (value: string): string => value.replace(/(?<!\s)\s*\n\s*/g, ' ');

const withBreaks = (lines: Inline[]): Inline[] =>
  lines.flatMap((line, index): Inline[] => (index ? [{ type: 'break' }, line] : [line]));

function convertCode(
  { value, offset }: PositionedInlineObject & { value: string },
  { context, lineAt }: Passage,
): Inline {
  context.inlineCode.push({ value: onOneLine(value), line: lineAt(offset) });
  return { type: 'code', value: onOneLine(value) };
}

/**
 * Replace Org's special strings, such as `--` and `...`, with typographic characters. Unlike in Emacs, `--flag`
 * and `my--function` keep their hyphens.
 */
function replaceSpecialStrings(value: string): string {
  if (!/--|\.\.\.|\\-/.test(value)) return value;
  return value
    .replace(/(?<!-)---(?!-)/g, '—')
    .replace(/(?<!-)--(?![-\p{L}>])/gu, '–')
    .replaceAll('...', '…')
    .replaceAll('\\-', '\u00ad');
}

function warn({ context, lineAt }: Passage, { offset }: PositionedInlineObject, problem: Problem): void {
  context.report.add(diagnosticPlaceInLine(lineAt(offset)), problem);
}

function convertProse(written: string, offset: number, passage: Passage): Inline[] {
  const { options, radio } = passage.context;
  const line = passage.lineAt(offset);
  const typeset = (part: string): Inline[] => {
    const special = options.has('-') ? replaceSpecialStrings(part) : part;
    const value = line.generated ? special.replaceAll(zeroWidthSpace, '') : special;
    if (!passage.keepsLines) return value ? [createTextNode(value)] : [];
    return withBreaks(value.split('\n').map(createTextNode));
  };
  if (!radio || passage.inLink) return typeset(written);
  return written
    .split(radio)
    .flatMap((part, index) =>
      index % 2
        ? convertLink(passage.context, { target: part, description: typeset(part), line, isOptional: true })
        : typeset(part),
    );
}

const handlers: Handlers = {
  text: ({ value, offset }, passage) => convertProse(value, offset, passage),
  code(markup, passage) {
    const parts = passage.keepsLines ? markup.value.split('\n') : [markup.value];
    return withBreaks(parts.map((value) => convertCode({ ...markup, value }, passage)));
  },
  command: ({ value }) => [createTextNode(value)],
  macro: ({ written }) => [createTextNode(written)],
  break: () => [{ type: 'break' }],
  styled({ style, children }, passage) {
    const converted = convertMarkup(children, passage);
    if (converted.length === 0) return [];
    if (passage.context.options.has('*') || !styleMarks[style]) {
      return [{ type: 'styled', style, children: converted }];
    }
    return [createTextNode(styleMarks[style]), ...converted, createTextNode(styleMarks[style])];
  },
  entity: ({ value, written }, { context }) => [createTextNode(context.options.has('e') ? value : written)],
  cookie: ({ value }, { context }) => (context.options.has('stat') ? [createTextNode(value)] : []),
  timestamp({ value, isActive }, { context }) {
    const isWanted = ['t', isActive ? 'active' : 'inactive'].includes(context.options.value('<'));
    return isWanted
      ? [createTextNode(context.options.has('-') ? value.replace(/(?<=[\]>])--/, '–') : value)]
      : [];
  },
  math({ value, display, written }, { context }) {
    if (context.options.value('tex') === 'verbatim') return [createTextNode(written)];
    return context.options.has('tex') ? [{ type: 'math', value: onOneLine(value.trim()), display }] : [];
  },
  link(markup, passage) {
    const { target, children, description = '', isBracketed, offset } = markup;
    if (target.includes('{{{') && target.includes('}}}')) {
      const hint = 'put the whole link into the macro, or use #+link:';
      warn(passage, markup, { code: 'unsupported', message: "Org expands no macro in a link's target", hint });
    }
    const { context } = passage;
    const line = passage.lineAt(offset);
    const image = linkDescriptionAsImageAddress(description);
    const words = image
      ? convertLink(context, { target: image, description: [], line })
      : convertMarkup(children, { ...passage, inLink: true });
    return convertLink(context, { target, description: words, isBracketed, line });
  },
  footnote(markup, passage) {
    const { options, footnotes } = passage.context;
    if (!options.has('f')) return [];
    const { children, label, offset } = markup;
    const definition =
      children &&
      (() =>
        wrapInParagraph(
          trimWhitespaceAroundInlines(convertMarkup(children, { ...passage, keepsLines: options.has('\\n') })),
        ));
    const number = footnotes.numberFor(passage.lineAt(offset), label, definition);
    if (number !== undefined) return [{ type: 'footnote', number }];
    warn(passage, markup, {
      code: 'broken-link',
      message: `the footnote [fn:${label}] has no definition`,
    });
    return [createTextNode(`[fn:${label}]`)];
  },
  target({ name, isRadio, offset }, { context, lineAt }) {
    const anchor = context.anchors.createExplicit(name);
    context.anchors.register(linkTargetKeyFormatters.name(name), lineAt(offset).file, { anchor });
    return [{ type: 'anchor', anchor }, ...(isRadio ? [createTextNode(name)] : [])];
  },
  snippet({ backend, value, offset }, { context, lineAt }) {
    if (backend !== kbdMacroBackendName) return convertExportSnippet(backend, value, lineAt(offset), context);
    return context.hiding.isActive ? [] : [{ type: 'code', value: tryDecodeUri(value), isKey: true }];
  },
  source(markup, passage) {
    const { language, header, result, offset } = markup;
    const { context, lineAt } = passage;
    const line = lineAt(offset);
    const exports = context.code.results.inlineExports(context.section, language, { value: header, line });
    if (exports === 'none') return [];
    if (result === undefined || exports === 'code') return [convertCode(markup, passage)];
    const shown = convertInlines([{ ...line, text: result }], context, { depth: passage.depth + 1 });
    return exports === 'both' ? [convertCode(markup, passage), createTextNode(' '), ...shown] : shown;
  },
  call(markup, passage) {
    const { code, section } = passage.context;
    const header = { value: markup.header, line: passage.lineAt(markup.offset) };
    const callee = markup.value.replace(/^call_|[[(].*/gs, '');
    if (code.results.inlineExports(section, '', header, callee) === 'none') return [];
    warn(passage, markup, {
      code: 'not-evaluated',
      message: `${markup.value} has no stored result, so it stays as written`,
    });
    return [{ type: 'code', value: onOneLine(markup.value) }];
  },
  citation(markup, passage) {
    warn(passage, markup, {
      code: 'unsupported',
      message: 'citations are not supported, so this one stays as written',
    });
    return [createTextNode(markup.value)];
  },
};

function convertMarkup(markup: PositionedInlineObject[], passage: Passage): Inline[] {
  enforceNestingLimit(passage.depth, 'marks');
  const inner = { ...passage, depth: passage.depth + 1 };
  const parts: Inline[] = [];
  for (const each of markup) {
    // Org text inside an open HTML comment is hidden. An export snippet such as `@@html:-->@@` must be
    // converted even there, because it may close the comment. Bold or italic text is converted too, since it
    // may hold a snippet.
    const isHidden = passage.context.hiding.isActive && each.type !== 'snippet' && each.type !== 'styled';
    const converted = isHidden ? [] : (handlers[each.type] as Handler<PositionedInlineObject>)(each, inner);
    passage.context.trace?.noteInline(passage.lineAt(each.offset), each, converted);
    for (const part of converted) parts.push(part);
  }
  return mergeAdjacentText(parts);
}

interface InlineOptions {
  holder?: InlineMarkupContext;
  /** If `keepsLines` is true, every line ending becomes a line break, as in a verse block. */
  keepsLines?: boolean;
  depth?: number;
}

/**
 * Expand the macros in some lines, and convert their inline markup. Only each line's `text` is converted, so a
 * caller can pass part of a line.
 */
export function convertInlines(
  lines: readonly SourceLine[],
  context: ExportContext,
  inlineOptions: InlineOptions = {},
): Inline[] {
  const { holder, keepsLines = context.options.has('\\n'), depth = 0 } = inlineOptions;
  const [first] = lines;
  if (!first) return [];
  return runWithDefaultErrorLocation(diagnosticPlaceInLine(first), () => {
    const written = lines.map((line) => line.text.replace(/^[ \t\f]+|(?<![ \t\f])[ \t\f]+$/g, '')).join('\n');
    const expanded = context.macros.expand(written, context.section, createOffsetToLineLookup(lines, written));
    const scripts = context.options.value('^');
    const markup = parseInlineMarkup(expanded, {
      scripts: scripts === '{}' || (first as WovenLine).generated ? '{}' : scripts !== 'nil',
      holder,
    });
    return trimWhitespaceAroundInlines(
      convertMarkup(markup, {
        context,
        lineAt: createOffsetToLineLookup(lines, expanded),
        depth,
        keepsLines,
        inLink: false,
      }),
    );
  });
}

/** Convert the inline markup in one part of a line, such as a title or a table cell. */
export function convertInlinesInSubstring(
  line: SourceLine,
  part: string,
  context: ExportContext,
  holder: InlineMarkupContext = 'line',
): Inline[] {
  return convertInlines([{ ...line, text: part, written: line.written ?? line.text }], context, { holder });
}
