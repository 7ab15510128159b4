import type { ObjectType, VerseBlock } from 'uniorg';
import { parse } from 'uniorg-parse/lib/parser.js';
import type { Span } from '../../base/diagnostics/diagnostic.js';
import { shortText, withinTime } from '../../base/diagnostics/limits.js';
import { findIslands, type Island } from './islands.js';
import { linkTargetPattern, type Markup, type MarkupOptions, type Style } from './markup.js';
import { unescapeLink } from './syntax.js';

// Everything that we know about uniorg-parse's quirks is in this file and in islands.ts.

/** uniorg parses only whole documents, and a verse block is the one place where all text is inline. */
const [opening, closing] = ['#+begin_verse\n', '\n#+end_verse'];
/** Stands in, character for character, for what uniorg must not see. */
const filler = '\ue000';
/** Only for links without brackets. uniorg rebuilds a pattern from this list for every object. */
const linkTypes = ['https', 'http', 'ftp', 'mailto', 'file', 'doi'];

const linkTarget = new RegExp(linkTargetPattern, 'g');
const mayHoldMarkup = /[*/_+=~^$\\[<@]|:\S/;
const costlyMarks = /[*/_+=~$\\[{(<@]/g;
/** Matching is cubic in unmatched marks, and worse in backslashes; beyond this many, it runs against the clock. */
const marksThatAreCheap = 24;

const markers: Partial<Record<ObjectType['type'], string>> = {
  bold: '*',
  italic: '/',
  underline: '_',
  'strike-through': '+',
  code: '~',
  verbatim: '=',
};

function spanOf({ position }: ObjectType): Span {
  return {
    start: (position?.start.offset ?? 0) - opening.length,
    end: (position?.end.offset ?? 0) - opening.length,
  };
}

function hide(text: string, spans: readonly Span[]): string {
  let [result, offset] = ['', 0];
  for (const { start, end } of spans) {
    result += text.slice(offset, start) + filler.repeat(end - start);
    offset = end;
  }
  return result + text.slice(offset);
}

/** The first character of each object that uniorg saw and Org would not. */
function misreadings(objects: ObjectType[], text: string): Span[] {
  return objects.flatMap((object) => {
    const { start, end } = spanOf(object);
    const marker = markers[object.type];
    // It looks one character back for a border, and may then take that character for the marker.
    const isShifted = marker !== undefined && start > 0 && text[end - 1] !== marker;
    const isDoubled =
      marker !== undefined && 'contentsBegin' in object && object.contentsBegin !== opening.length + start + 1;
    const isCodeShifted =
      (object.type === 'code' || object.type === 'verbatim') && object.value.length !== end - start - 2;
    const isMoney =
      object.type === 'latex-fragment' &&
      /^\$[^$](?:[^$]*[\s,.])?\$$/.test(object.value) &&
      /[\s,.]\$$/.test(object.value);
    if (isShifted || isDoubled || isCodeShifted || isMoney) return [{ start, end: start + 1 }];
    return 'children' in object ? misreadings(object.children, text) : [];
  });
}

/** Hides the characters on which uniorg would end the verse, lose its place or make no progress. */
function withoutTraps(text: string): string {
  // It takes `\]` in a link's target for the end of the link.
  const plainTargets = text.includes('\\')
    ? text.replace(linkTarget, (target) => target.replace(/\\./g, filler + filler))
    : text;
  return plainTargets.replace(/#(?=\+end_verse)|\[(?=fn:)|[\u2028\u2029\r]|(?<=\\)\\(?=[ \t]*$)/gim, filler);
}

function objectsIn(text: string, { scripts }: MarkupOptions): ObjectType[] {
  const read = (source: string): ObjectType[] => {
    const tree = parse(opening + source + closing, {
      linkTypes,
      trackPosition: true,
      useSubSuperscripts: scripts,
    });
    return (tree.children[0] as VerseBlock).children as unknown as ObjectType[];
  };
  for (let source = withoutTraps(text); ; ) {
    const objects = read(source);
    const wrong = misreadings(objects, source);
    if (wrong.length === 0) return objects;
    source = hide(source, wrong);
  }
}

/** Reads uniorg's objects by their positions in the real text, since its own values lose characters. */
class Converter {
  constructor(
    private readonly text: string,
    private readonly islands: readonly Island[],
  ) {}

  /** The objects between two offsets, and the text and islands around them. */
  convert(objects: ObjectType[], from: number, to: number): Markup[] {
    const markup: Markup[] = [];
    let offset = from;
    for (const object of objects) {
      const span = spanOf(object);
      const converted = object.type === 'text' || span.start < offset ? undefined : this.object(object, span);
      if (!converted) continue;
      markup.push(...this.plain(offset, span.start), converted);
      offset = span.end;
    }
    return [...markup, ...this.plain(offset, to)];
  }

  private plain(from: number, to: number): Markup[] {
    const markup: Markup[] = [];
    let offset = from;
    const textUpTo = (end: number): void => {
      if (end > offset) markup.push({ type: 'text', offset, value: this.text.slice(offset, end) });
    };
    for (const island of this.islands) {
      if (island.start < from || island.end > to) continue;
      textUpTo(island.start);
      markup.push(island.markup);
      offset = island.end;
    }
    textUpTo(to);
    return markup;
  }

  private contents(object: ObjectType): Markup[] {
    if (!('contentsBegin' in object) || object.contentsBegin === undefined) return [];
    return this.convert(
      object.children,
      object.contentsBegin - opening.length,
      (object.contentsEnd ?? 0) - opening.length,
    );
  }

  /** Nothing where the object is plain text after all. May move the span's end. */
  private object(object: ObjectType, span: Span): Markup | undefined {
    const offset = span.start;
    const written = this.text.slice(offset, span.end);
    switch (object.type) {
      case 'bold':
      case 'italic':
      case 'underline':
      case 'strike-through':
      case 'subscript':
      case 'superscript':
        return { type: 'styled', offset, style: object.type satisfies Style, children: this.contents(object) };
      case 'code':
      case 'verbatim':
        return { type: 'code', offset, value: written.slice(1, -1) };
      case 'entity':
        return { type: 'entity', offset, value: object.utf8, written };
      case 'latex-fragment': {
        const delimiter = /^(?:\$\$?|\\[([])/.exec(written)?.[0];
        const value = delimiter && written.slice(delimiter.length, -delimiter.length);
        return value
          ? { type: 'math', offset, value, display: delimiter === '$$' || delimiter === '\\[', written }
          : undefined;
      }
      case 'link':
        return this.link(object, span);

      case 'statistics-cookie':
        return { type: 'cookie', offset, value: written };
      case 'timestamp':
      case 'citation':
        return { type: object.type, offset, value: written };
      default:
        return undefined;
    }
  }

  private link(object: Extract<ObjectType, { type: 'link' }>, span: Span): Markup {
    const offset = span.start;
    if (object.format === 'plain') {
      // uniorg stops at the parenthesis of https://en.wikipedia.org/wiki/Lisp_(programming_language).
      span.end += /^_?\(\w+\)/.exec(this.text.slice(span.end, span.end + 200))?.[0].length ?? 0;
      return { type: 'link', offset, target: this.text.slice(offset, span.end), children: [] };
    }
    if (object.format === 'angle') {
      const target = this.text.slice(offset + 1, span.end - 1).replace(/\s*\n\s*/g, '');
      return { type: 'link', offset, target, children: [] };
    }
    const targetEnd =
      object.contentsBegin === undefined ? span.end - 2 : object.contentsBegin - opening.length - 2;
    const target = unescapeLink(this.text.slice(offset + 2, targetEnd)).replace(/\s*\n\s*/g, ' ');
    return { type: 'link', offset, target, children: this.contents(object) };
  }
}

export function parseMarkup(text: string, options: MarkupOptions): Markup[] {
  if (!mayHoldMarkup.test(text)) return text ? [{ type: 'text', offset: 0, value: text }] : [];
  const work = (): Markup[] => {
    const islands = findIslands(text);
    return new Converter(text, islands).convert(objectsIn(hide(text, islands), options), 0, text.length);
  };
  const isCheap = text.length < shortText && (text.match(costlyMarks)?.length ?? 0) <= marksThatAreCheap;
  return isCheap ? work() : withinTime('the markup of this paragraph', work);
}
