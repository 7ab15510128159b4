// Reads Org's own `#+include:` line.
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { isRemote } from '../org/settings.js';
import type { Directive } from './directive.js';
import { badDirective, type PropertyReader, rangeIn, readProperties, splitSearch } from './properties.js';

const readers: Record<string, PropertyReader> = {
  ':lines': (written, fail) => {
    const { first, last } = rangeIn(written.value) ?? fail('a range such as "3-10", "3-" or "-10"');
    // Unlike in `#+transclude:`, the last number is the first line left out.
    return { lines: { ...written, value: { first, last: last && last - 1 } } };
  },
  ':minlevel': ({ value }, fail) => ({
    level: /^[1-9]\d?$/.test(value) ? Number(value) : fail('a number from 1'),
  }),
  ':only-contents': ({ value }) => ({ noFirstHeading: value !== 'nil' }),
  ':coding': () => ({}),
};

export const includeProperties = Object.keys(readers);

const ownProperty = /(?<=\s):(?:lines|minlevel|only-contents|coding)(?=\s|$)(?:\s+(?:"[^"]*"|[^\s:]\S*))?/g;

export function parseInclude(line: Line): Directive {
  const { text } = line;
  const [, lead = '', quoted, bare] = /^([^:]*:\s*)(?:"([^"]+)"|([^\s"“”]+)(?!\S))?/.exec(text) ?? [];
  const file = quoted ?? bare;
  if (file === undefined || isRemote(file)) {
    throw badDirective(
      line,
      { start: lead.length, end: text.length },
      'expected the name of a local file in double quotes',
    );
  }
  const start = lead.length + (quoted ? 1 : 0);
  const afterFile = start + file.length + (quoted ? 1 : 0);
  const base = { keyword: 'include', line, level: 'auto', ...splitSearch(file, start) } as const;
  const others = text.slice(afterFile).replace(ownProperty, '').trim();
  if (!others || others.startsWith(':')) return { ...base, ...readProperties(line, afterFile, readers) };

  // After a block's kind, what is not ours is the block's own switches and header arguments.
  const [kind = '', ...words] = others.split(/\s+/);
  const takesLanguage = /^(?:src|export)$/i.test(kind) && !/^[-+:]/.test(words[0] ?? ':');
  const block = { kind: kind.toLowerCase(), language: takesLanguage ? words.shift() : undefined };
  const fields = [...text.matchAll(ownProperty)]
    .filter(({ index }) => index >= afterFile)
    .map(({ 0: property, index }) =>
      readProperties({ ...line, text: text.slice(0, index + property.length) }, index, readers),
    );
  return Object.assign({ ...base, block, rest: words.join(' ') }, ...fields);
}
