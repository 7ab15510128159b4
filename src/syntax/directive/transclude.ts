// Reads a `#+transclude:` line: its link, and a table of its properties.

import type { Line } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { isGlob } from '../../base/files/glob.js';
import { isOrgFile } from '../../base/files/paths.js';
import { elementTypes } from '../org/elements.js';
import { wordsOf } from '../org/settings.js';
import { unescapeLink } from '../org/syntax.js';
import { type Directive, indexKinds, type LineRange, things, type Written } from './directive.js';
import { badDirective, type PropertyReader, rangeIn, readProperties, splitSearch } from './properties.js';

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

const readers: Record<string, PropertyReader> = {
  ':lines': lineRanges,
  ':end': (end, fail) => (end.value.trim() ? { end } : fail('the text of the line to stop at')),
  ':src': ({ value }, fail) => ({
    block: { kind: 'src', language: /^\S+$/.test(value) ? value : fail('a language') },
  }),
  ':rest': ({ value }, fail) => ({ rest: value || fail('header arguments in double quotes') }),
  ':thing-at-point': thing,
  ':thingatpt': thing,
  ':noweb-chunk': flag({ nowebChunk: true }),
  ':disable-auto': flag({ disabled: true }),
  ':level': ({ value }, fail) => {
    if (value === 'auto' || value === '') return { level: 'auto' };
    return { level: /^[1-9]\d?$/.test(value) ? Number(value) : fail('a number from 1, or auto') };
  },
  ':only-contents': flag({ onlyContents: true }),
  ':no-first-heading': flag({ noFirstHeading: true }),
  ':exclude-elements': ({ value }, fail) => ({
    excludeElements: value ? wordsOf(value) : fail('element types'),
  }),
  // Links are always made to work from the output, so there is nothing to switch on.
  ':expand-links': flag({}),
  ':region': (region, fail) => (region.value ? { region } : fail('the name of a marker pair')),
  ':form': (form, fail) => (form.value ? { form } : fail('the name that a form defines')),
  ':prose': flag({ prose: true }),
  ':link-file': flag({ linksFile: true }),
  ':modules': flag({ modules: true }),
  ':index': ({ value }, fail) => ({
    index: indexKinds.find((kind) => kind === value) ?? fail(`one of ${indexKinds.join(', ')}`),
  }),
};

export const transcludeProperties = Object.keys(readers);

/** What `:exclude-elements` can name. */
export const excludable = [...elementTypes, 'headline', 'section', 'table-row', 'node-property', 'inlinetask'];

/** Where the link's target ends, and where the whole link does. */
function linkAt(text: string, start: number): { targetEnd: number; end: number } | undefined {
  if (!text.startsWith('[[', start)) return undefined;
  let depth = 0;
  for (let offset = start + 2; offset < text.length; offset++) {
    if (text[offset] === '\\') offset++;
    else if (text[offset] === '[') depth++;
    else if (text[offset] === ']' && depth-- === 0) {
      const close = text[offset + 1] === '[' ? text.indexOf(']]', offset + 1) : offset;
      return text.startsWith(']]', close) && close >= 0 ? { targetEnd: offset, end: close + 2 } : undefined;
    }
  }
  return undefined;
}

function checkCombination(directive: Directive): void {
  const { line, search, lines, end, thing, region, form, nowebChunk, prose, index, block } = directive;
  const refuse = (message: string, hint?: string): never => {
    throw badDirective(line, undefined, message, hint);
  };
  if ((region || form) && (search || lines || end || thing || nowebChunk || (region && form))) {
    refuse(
      `${region ? ':region' : ':form'} says which lines by itself; leave out the other ways of choosing them`,
    );
  }
  if (nowebChunk && (!search || thing)) {
    refuse(":noweb-chunk takes the chunk's name in the link, and no :thing-at-point");
  }
  if (thing && end && !/^[1-9]\d*$/.test(end.value)) {
    refuse('with :thing-at-point, :end is a count such as "2"');
  }
  if (thing && directive.ranges) refuse('with :thing-at-point, :lines takes one range');
  if (index && (prose || block)) refuse(':index makes a table, so it does not go with :prose or :src');
  if (
    directive.modules &&
    (!isGlob(directive.target.value) || search || lines || end || thing || region || form || block)
  ) {
    refuse(
      ':modules shows whole files, and takes a glob',
      'write it like this: #+transclude: [[./**]] :modules',
    );
  }
  const unknown = directive.excludeElements?.find((type) => !excludable.includes(type));
  if (unknown) refuse(`"${unknown}" is not a type of Org element`, didYouMean(unknown, excludable));
}

/** For a link that is known not to be a name such as `tab:keys`. */
export function checkLinkType({ line, target }: Directive): void {
  const type = /^[a-z][\w+-]+:/i.exec(target.value)?.[0];
  if (type)
    throw badDirective(line, target, `a ${type} link cannot be transcluded`, 'use a file or an id link');
}

export function parseTransclude(line: Line): Directive {
  const { text } = line;
  const start = /^[^:]*:\s*/.exec(text)?.[0].length ?? 0;
  const link = linkAt(text, start);
  if (!link) {
    const hint = 'write it like this: #+transclude: [[./init.el]] :src emacs-lisp';
    throw badDirective(line, { start, end: text.length }, 'expected a link in double brackets', hint);
  }
  const written = text.slice(start + 2, link.targetEnd);
  const span = { start: start + 2, end: link.targetEnd };
  const [scheme = '', type] = /^(file(?:\+\w+)?|id):(?!:)/.exec(written) ?? [];
  const mayBeName = !type && isOrgFile(line.file) && !/^[.~]*\/|::|:\/\//.test(written);
  const directive: Directive = {
    keyword: 'transclude',
    line,
    byId: type === 'id',
    mayBeName,
    ...splitSearch(written.slice(scheme.length), span.start + scheme.length, unescapeLink),
  };
  if (!type && !mayBeName) checkLinkType(directive);
  Object.assign(directive, readProperties(line, link.end, readers));
  // `[[*Heading]]` and `[[#custom-id]]` point into the file that holds them.
  if (!type && /^[*#](?!\*?[./])[^/]+$/.test(written) && !directive.search) {
    directive.mayBeName = false;
    directive.search = directive.target;
    directive.target = { ...directive.target, value: '' };
  }
  checkCombination(directive);
  return directive;
}
