// Inline markup in one pass from left to right: the first object that can start at a place takes its text.
import { limits } from '../../../base/diagnostics/limits.js';
import type { Holder, Markup, MarkupOptions } from '../markup.js';
import * as read from './objects.js';
import { Stretch } from './stretch.js';

/** Each place at which an object could start. */
const candidate = new RegExp(
  String.raw`[*/_+=~^$\\[<]|@(?=@)|\{(?=\{\{)|(?<![a-z\d])(?=(?:${read.plainLinkTypes}):|(?:src|call)_)[a-z]`,
  'gi',
);

/** The readers to try, by the character at that place. For a letter they are `wordReaders`. */
const readers: Record<string, read.Reader[]> = {
  '*': [read.emphasis],
  '/': [read.emphasis],
  '+': [read.emphasis],
  '=': [read.emphasis],
  '~': [read.emphasis],
  // Emacs tries the subscript first, and so misreads ("_word_").
  _: [read.emphasis, read.script],
  '^': [read.script],
  $: [read.math],
  '\\': [read.lineBreak, read.entity, read.math, read.command],
  '[': [read.bracketLink, read.footnote, read.citation, read.timestamp, read.cookie],
  '<': [read.target, read.timestamp, read.angleLink],
  '@': [read.snippet],
  '{': [read.macro],
};
const wordReaders = [read.inlineBabel, read.plainLink];

const forbidden: Record<Holder, read.Reader[]> = {
  paragraph: [],
  line: [read.lineBreak],
  cell: [read.lineBreak, read.inlineBabel, read.cookie],
  link: [
    read.lineBreak,
    read.bracketLink,
    read.angleLink,
    read.plainLink,
    read.footnote,
    read.citation,
    read.timestamp,
    read.target,
  ],
};

/** A row of stars is bold within bold to Org. Deeper than this it is text, well within the limit on nesting. */
const deepest = limits.nesting / 2;

function objectsIn(text: string, base: number, depth: number, options: MarkupOptions): Markup[] {
  const { scripts, holder = 'paragraph' } = options;
  const stretch = new Stretch(text, scripts, (start, end, inner = holder === 'link' ? holder : 'paragraph') =>
    objectsIn(text.slice(start, end), base + start, depth + 1, { scripts, holder: inner }),
  );
  const objectAt = (start: number): ReturnType<read.Reader> => {
    for (const reader of readers[text.charAt(start)] ?? wordReaders) {
      const found = forbidden[holder].includes(reader) ? undefined : reader(stretch, start);
      if (found) return found;
    }
    return undefined;
  };

  const markup: Markup[] = [];
  let taken = 0;
  const takeText = (end: number): void => {
    if (end > taken)
      markup.push({ type: 'text', offset: base + taken, end: base + end, value: text.slice(taken, end) });
  };
  let start = depth < deepest ? stretch.match(candidate, 0)?.index : undefined;
  while (start !== undefined) {
    const found = objectAt(start);
    if (found) {
      takeText(start);
      markup.push(Object.assign(found[0], { offset: base + start, end: base + found[1] }));
      taken = found[1];
    }
    start = stretch.match(candidate, Math.max(start + 1, taken))?.index;
  }
  takeText(text.length);
  return markup;
}

export function parseMarkup(text: string, options: MarkupOptions): Markup[] {
  return objectsIn(text, 0, 0, options);
}
