// The properties of `#+transclude:`, a row for each.
import { elementTypes } from '../org/elements.js';
import { wordsOf } from '../org/settings.js';
import { type Directive, indexKinds, type LineRange, things, type Written } from './directive.js';
import { type Properties, type Property, type PropertyReader, rangeIn } from './properties.js';

const flag =
  (fields: Partial<Directive>): PropertyReader =>
  ({ value }, fail) =>
    value === '' || value === 't' ? fields : value === 'nil' ? {} : fail('no value');

const thing: PropertyReader = (written, fail) => {
  const value = things.find((name) => name === written.value) ?? fail(`one of ${things.join(', ')}`);
  return { thing: { ...written, value } };
};

/** `3`, `3-10`, or several such with commas between them. */
const lineRanges: PropertyReader = (written, fail) => {
  let start = written.start;
  const ranges = written.value.split(',').map((part): Written<LineRange> => {
    const text = part.trim();
    const value = rangeIn(/^0*[1-9]\d*$/.test(text) ? `${text}-${text}` : text);
    const span = { from: start, start, end: start + part.length };
    start = span.end + 1;
    return { ...span, value: value ?? fail('a range such as 3, 3-10, 3-, -10 or 1-2,5-6') };
  });
  let reached = 0;
  for (const { value } of ranges) {
    if ((value.first ?? 1) <= reached) fail('ranges that follow one another without overlap');
    reached = value.last ?? Infinity;
  }
  const lines = { ...written, value: { first: ranges[0]?.value.first, last: ranges.at(-1)?.value.last } };
  return ranges.length > 1 ? { lines, ranges } : { lines };
};

/** What `:exclude-elements` can name. */
export const excludable = [...elementTypes, 'headline', 'section', 'table-row', 'node-property', 'inlinetask'];

const level: PropertyReader = ({ value }, fail) => {
  if (value === 'auto' || value === '') return { level: 'auto' };
  return { level: /^[1-9]\d?$/.test(value) ? Number(value) : fail('a number from 1, or auto') };
};

const rows: Record<string, Property> = {
  ':lines': { detail: 'a range of lines', values: ['2-'], choosesLines: true, read: lineRanges },
  ':end': {
    detail: 'stop before the line with this text',
    values: 'ends',
    choosesLines: true,
    read: (end, fail) => (end.value.trim() ? { end } : fail('the text of the line to stop at')),
  },
  ':src': {
    detail: 'show as a source block',
    values: 'languages',
    read: ({ value }, fail) => ({
      block: { kind: 'src', language: /^\S+$/.test(value) ? value : fail('a language') },
    }),
  },
  ':rest': {
    detail: 'switches and header arguments',
    values: [':exports none', '-n'],
    read: ({ value }, fail) => ({ rest: value || fail('header arguments in double quotes') }),
  },
  ':thing-at-point': {
    detail: "the thing at the link's line",
    values: things,
    choosesLines: true,
    read: thing,
  },
  ':thingatpt': { detail: 'short for :thing-at-point', values: things, choosesLines: true, read: thing },
  ':noweb-chunk': {
    detail: 'the chunk that the link names',
    choosesLines: true,
    read: flag({ nowebChunk: true }),
  },
  ':disable-auto': { detail: 'show nothing', read: flag({ disabled: true }) },
  ':level': { detail: 'the level of the top headings', values: ['auto', '1', '2', '3', '4'], read: level },
  ':only-contents': { detail: 'leave out headings', read: flag({ onlyContents: true }) },
  ':no-first-heading': { detail: 'leave out the first heading', read: flag({ noFirstHeading: true }) },
  ':exclude-elements': {
    detail: 'leave out these Org elements',
    values: 'elements',
    read: ({ value }, fail) => ({ excludeElements: value ? wordsOf(value) : fail('element types') }),
  },
  // Links are always made to work from the output, so there is nothing to switch on.
  ':expand-links': { detail: 'make relative links work in Emacs', read: flag({}) },
  ':region': {
    detail: 'the lines between two markers (orgweave only)',
    values: 'regions',
    choosesLines: true,
    read: (region, fail) => (region.value ? { region } : fail('the name of a marker pair')),
  },
  ':form': {
    detail: 'a definition or a key by name (orgweave only)',
    values: 'forms',
    choosesLines: true,
    read: (form, fail) => (form.value ? { form } : fail('the name that a form defines')),
  },
  ':with-comment': {
    detail: 'with :form, the comment above it too (orgweave only)',
    read: flag({ withComment: true }),
  },
  ':prose': { detail: 'comments as text (orgweave only)', read: flag({ prose: true }) },
  ':link-file': { detail: 'name and link the file (orgweave only)', read: flag({ linksFile: true }) },
  ':modules': {
    detail: "the config's files, as they are loaded (orgweave only)",
    values: ['all'],
    read: (written, fail) =>
      written.value === 'all'
        ? { modules: 'all' }
        : flag({ modules: 'loaded' })(written, () => fail('no value, or all')),
  },
  ':index': {
    detail: 'a table (orgweave only)',
    values: indexKinds,
    read: ({ value }, fail) => ({
      index: indexKinds.find((kind) => kind === value) ?? fail(`one of ${indexKinds.join(', ')}`),
    }),
  },
};

export const transcludeProperties: Properties = new Map(Object.entries(rows));
