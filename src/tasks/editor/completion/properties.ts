// This module completes the properties that follow a directive's link, and their values.

import { groupBy } from '../../../base/collections/group.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { lineAtOffset, type Source } from '../../../base/files/source.js';
import { namedForms } from '../../../pipeline/select/form.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { markersOf, pairsIn } from '../../../syntax/code/markers.js';
import { includeProperties } from '../../../syntax/directive/include.js';
import { excludable, transcludeProperties } from '../../../syntax/directive/transclude-properties.js';
import { unescapeLink } from '../../../syntax/org/syntax.js';
import { quoted } from '../../adopt/naming.js';
import { endOf, firstMatch } from '../markers.js';
import type { Choice } from './choice.js';
import { headingsOf, linesOfPair, valueText } from './links.js';
import type { Slot } from './slot.js';

type ValueCompleter = (sources: Source[], slot: Slot) => Choice[];

const languages: ValueCompleter = (sources) =>
  sources.map((source) => ({ kind: 'value', label: languageOf(source).name }));

const regions: ValueCompleter = (sources) =>
  sources
    .flatMap((source) => pairsIn(markersOf(source)))
    .map((pair) => ({ kind: 'marker', label: pair.name, detail: linesOfPair(pair) }));

/**
 * Complete the value of `:form`. If a name has several definitions, offer each with the first word of its form,
 * such as `defun foo` and `defvar foo`.
 */
const forms: ValueCompleter = (sources) =>
  sources.flatMap((source) =>
    [...groupBy(orNothing(() => namedForms(source)) ?? [], ({ name }) => name)].flatMap(([name, all]) => {
      const definitions = all.filter(({ role }) => role === 'definition');
      const meanings = definitions.length > 0 ? definitions : all.slice(0, 1);
      return meanings.map(
        ({ head, form }): Choice => ({
          kind: 'form',
          label: meanings.length > 1 ? `${head} ${name}` : name,
          detail: `${head}, line ${lineAtOffset(source, form.start)}`,
        }),
      );
    }),
  );

/**
 * Complete the value of `:end` with the end markers below the line that the link finds, and with the file's
 * headings. The end marker of the link's own pair comes first.
 */
const ends: ValueCompleter = (sources, { draft }) =>
  sources.flatMap((source) => {
    const origin = (draft.search && firstMatch(source, unescapeLink(draft.search))) || 0;
    const pairs = pairsIn(markersOf(source))
      .filter(({ end }) => end.line > origin)
      .sort((a, b) => Number(b.begin.line === origin) - Number(a.begin.line === origin));
    const markers = pairs.flatMap((pair): Choice[] => {
      const label = endOf(source, pair);
      return label ? [{ kind: 'marker', label, detail: `line ${pair.end.line}` }] : [];
    });
    const headings = headingsOf(source).filter(({ label }) => /^[*#]/.test(label));
    return [...markers, ...headings].map((choice) => ({ ...choice, text: quoted(choice.label) }));
  });

/** Complete the next word in the quoted list of `:exclude-elements`. */
const elements: ValueCompleter = (_, { typed }) => {
  const earlier = /^"(.* )/.exec(typed)?.[1] ?? '';
  return excludable.map((label) => ({ kind: 'value', label, text: quoted(earlier + label) }));
};

const valueCompleters = { ends, languages, regions, forms, elements };

export function propertiesOrValues(sources: () => Source[], slot: Slot): Choice[] {
  const { draft, after = '', typed } = slot;
  const properties = draft.keyword === 'include' ? includeProperties : transcludeProperties;
  const values = properties.get(after)?.values;
  if (values) {
    const needsQuotes = typed.startsWith('"') || (draft.keyword === 'include' && after === ':lines');
    const spell = needsQuotes ? quoted : valueText;
    const found =
      typeof values === 'string'
        ? valueCompleters[values](sources(), slot)
        : values.map((label): Choice => ({ kind: 'value', label }));
    const choices = found.map((choice) => ({ text: spell(choice.label), ...choice }));
    return [...new Map(choices.map((choice) => [choice.text, choice])).values()];
  }
  return [...properties]
    .filter(([name]) => !draft.properties.some((each) => each.name === name))
    .map(([label, { detail }]) => ({ kind: 'property', label, detail }));
}
