// This module parses Org's built-in `#+include:` line into a `Directive`.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { isRemoteUrl } from '../org/settings.js';
import type { Directive } from './directive.js';
import {
  badDirectiveFailure,
  type DirectivePropertyDefinitions,
  type PropertyDefinition,
  type PropertyValueParser,
  parseDirectiveProperties,
  parseLineRange,
  splitPathAndSearch,
} from './properties.js';
import { scanDirectiveLink } from './scan.js';

const readLineRange: PropertyValueParser = (written, fail) => {
  const { first, last } = parseLineRange(written.value) ?? fail('a range such as "3-10", "3-" or "-10"');
  // In `#+include:` the end of a range is exclusive, unlike in `#+transclude:`, so "3-10" stops at line 9.
  return { lines: { ...written, value: { first, last: last && last - 1 } } };
};

const propertiesByName: Record<string, PropertyDefinition> = {
  ':lines': { detail: 'a range of lines', values: ['2-'], read: readLineRange },
  ':minlevel': {
    detail: 'the level of the top headings',
    values: ['1', '2', '3', '4'],
    read: ({ value }, fail) => ({ level: /^[1-9]\d?$/.test(value) ? Number(value) : fail('a number from 1') }),
  },
  ':only-contents': {
    detail: 'leave out the heading',
    read: ({ value }) => ({ noFirstHeading: value !== 'nil' }),
  },
  ':coding': { detail: "the file's encoding, for Emacs", values: ['utf-8'], read: () => ({}) },
};

export const includeDirectiveProperties: DirectivePropertyDefinitions = new Map(
  Object.entries(propertiesByName),
);

const includePropertyPattern = new RegExp(
  String.raw`(?<=\s)(?:${Object.keys(propertiesByName).join('|')})(?=\s|$)(?:\s+(?:"[^"]*"|[^\s:]\S*))?`,
  'g',
);

export function parseInclude(line: SourceLine): Directive {
  const { text } = line;
  const link = scanDirectiveLink('include', text);
  const quoted = link.closer && text.slice(link.targetStart, link.targetEnd);
  const bare = /^[^\s"“”]+(?!\S)/.exec(text.slice(link.start))?.[0];
  const file = quoted || bare;
  if (file === undefined || isRemoteUrl(file)) {
    throw badDirectiveFailure(
      line,
      { start: link.start, end: text.length },
      'expected the name of a local file in double quotes',
    );
  }
  const start = link.start + (quoted ? 1 : 0);
  const afterFile = start + file.length + (quoted ? 1 : 0);
  const base = { keyword: 'include', line, level: 'auto', ...splitPathAndSearch(file, start) } as const;
  const otherText = text.slice(afterFile).replace(includePropertyPattern, '').trim();
  if (!otherText || otherText.startsWith(':'))
    return { ...base, ...parseDirectiveProperties(line, afterFile, includeDirectiveProperties) };

  // Parse a line such as `#+include: "a.py" src python -n`. Here `src` is the kind of block and `python` is its
  // language. The rest is a mix of switches, header arguments and properties such as `:lines`.
  const [kind = '', ...words] = otherText.split(/\s+/);
  const takesLanguage = /^(?:src|export)$/i.test(kind) && !/^[-+:]/.test(words[0] ?? ':');
  const block = { kind: kind.toLowerCase(), language: takesLanguage ? words.shift() : undefined };
  const fields = [...text.matchAll(includePropertyPattern)]
    .filter(({ index }) => index >= afterFile)
    .map(({ 0: property, index }) =>
      parseDirectiveProperties(
        { ...line, text: text.slice(0, index + property.length) },
        index,
        includeDirectiveProperties,
      ),
    );
  return Object.assign({ ...base, block, rest: words.join(' ') }, ...fields);
}
