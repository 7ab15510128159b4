// This module defines each property of `#+transclude:`, with its parser and its hints for completion.
import { orgElementTypes } from '../org/elements.js';
import { splitOnWhitespace } from '../org/settings.js';
import {
  type Directive,
  indexTableKinds,
  type LineRange,
  type ParsedValueWithSpan,
  thingAtPointKinds,
} from './directive.js';
import {
  type DirectivePropertyDefinitions,
  type PropertyDefinition,
  type PropertyValueParser,
  parseLineRange,
} from './properties.js';

/**
 * Create the reader for a property that takes no value. As in Org, `t` also turns it on, and `nil` turns it
 * off.
 */
const flagReader =
  (fields: Partial<Directive>): PropertyValueParser =>
  ({ value }, fail) =>
    value === '' || value === 't' ? fields : value === 'nil' ? {} : fail('no value');

const readThingKind: PropertyValueParser = (written, fail) => {
  const value =
    thingAtPointKinds.find((name) => name === written.value) ?? fail(`one of ${thingAtPointKinds.join(', ')}`);
  return { thing: { ...written, value } };
};

/** Parse the value of `:lines`: a line (`3`), a range (`3-10`), or a comma-separated list of those. */
const readLineRanges: PropertyValueParser = (written, fail) => {
  let start = written.start;
  const ranges = written.value.split(',').map((part): ParsedValueWithSpan<LineRange> => {
    const text = part.trim();
    const value = parseLineRange(/^0*[1-9]\d*$/.test(text) ? `${text}-${text}` : text);
    const span = { from: start, start, end: start + part.length };
    start = span.end + 1;
    return { ...span, value: value ?? fail('a range such as 3, 3-10, 3-, -10 or 1-2,5-6') };
  });
  let previousEnd = 0;
  for (const { value } of ranges) {
    if ((value.first ?? 1) <= previousEnd) fail('ranges that follow one another without overlap');
    previousEnd = value.last ?? Infinity;
  }
  const lines = { ...written, value: { first: ranges[0]?.value.first, last: ranges.at(-1)?.value.last } };
  return ranges.length > 1 ? { lines, ranges } : { lines };
};

/** `:exclude-elements` accepts these types of Org element. */
export const excludableElementTypes = [
  ...orgElementTypes,
  'headline',
  'section',
  'table-row',
  'node-property',
  'inlinetask',
];

const readLevel: PropertyValueParser = ({ value }, fail) => {
  if (value === 'auto' || value === '') return { level: 'auto' };
  return { level: /^[1-9]\d?$/.test(value) ? Number(value) : fail('a number from 1, or auto') };
};

const propertiesByName: Record<string, PropertyDefinition> = {
  ':lines': { detail: 'a range of lines', values: ['2-'], choosesLines: true, read: readLineRanges },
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
    values: thingAtPointKinds,
    choosesLines: true,
    read: readThingKind,
  },
  ':thingatpt': {
    detail: 'short for :thing-at-point',
    values: thingAtPointKinds,
    choosesLines: true,
    read: readThingKind,
  },
  ':noweb-chunk': {
    detail: 'the chunk that the link names',
    choosesLines: true,
    read: flagReader({ nowebChunk: true }),
  },
  ':disable-auto': { detail: 'show nothing', read: flagReader({ disabled: true }) },
  ':level': { detail: 'the level of the top headings', values: ['auto', '1', '2', '3', '4'], read: readLevel },
  ':only-contents': { detail: 'leave out headings', read: flagReader({ onlyContents: true }) },
  ':no-first-heading': { detail: 'leave out the first heading', read: flagReader({ noFirstHeading: true }) },
  ':exclude-elements': {
    detail: 'leave out these Org elements',
    values: 'elements',
    read: ({ value }, fail) => ({ excludeElements: value ? splitOnWhitespace(value) : fail('element types') }),
  },
  // `:expand-links` is accepted but has no effect, because orgweave always adjusts relative links for the
  // output file.
  ':expand-links': { detail: 'make relative links work in Emacs', read: flagReader({}) },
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
    read: flagReader({ withComment: true }),
  },
  ':prose': { detail: 'comments as text (orgweave only)', read: flagReader({ prose: true }) },
  ':link-file': { detail: 'name and link the file (orgweave only)', read: flagReader({ linksFile: true }) },
  ':modules': {
    detail: "the config's files, as they are loaded (orgweave only)",
    values: ['all'],
    read: (written, fail) =>
      written.value === 'all'
        ? { modules: 'all' }
        : flagReader({ modules: 'loaded' })(written, () => fail('no value, or all')),
  },
  ':index': {
    detail: 'a table (orgweave only)',
    values: indexTableKinds,
    read: ({ value }, fail) => ({
      index: indexTableKinds.find((kind) => kind === value) ?? fail(`one of ${indexTableKinds.join(', ')}`),
    }),
  },
};

export const transcludeProperties: DirectivePropertyDefinitions = new Map(Object.entries(propertiesByName));
