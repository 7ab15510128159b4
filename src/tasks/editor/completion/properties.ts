// What can stand after a directive's link: properties and their values.
import { groupBy } from '../../../base/collections/group.js';
import { quietly } from '../../../base/diagnostics/report.js';
import { lineAtOffset, type Source } from '../../../base/files/source.js';
import { namedForms } from '../../../pipeline/select/form.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { markersOf, pairsIn } from '../../../syntax/code/markers.js';
import { indexKinds, things } from '../../../syntax/directive/directive.js';
import { includeProperties } from '../../../syntax/directive/include.js';
import { excludable, transcludeProperties } from '../../../syntax/directive/transclude.js';
import { unescapeLink } from '../../../syntax/org/syntax.js';
import { quoted } from '../../adopt/naming.js';
import { endOf, firstMatch } from '../markers.js';
import type { Choice } from './choice.js';
import { headingsOf, linesOfPair, valueText } from './links.js';
import type { Slot } from './slot.js';

type Values = (sources: Source[], slot: Slot) => Choice[];

const fixed =
  (...values: readonly string[]): Values =>
  () =>
    values.map((label) => ({ kind: 'value', label }));

const languages: Values = (sources) =>
  sources.map((source) => ({ kind: 'value', label: languageOf(source).name }));

const regions: Values = (sources) =>
  sources
    .flatMap((source) => pairsIn(markersOf(source)))
    .map((pair) => ({ kind: 'marker', label: pair.name, detail: linesOfPair(pair) }));

/** A name with several meanings is offered with the first word of each of its forms. */
const forms: Values = (sources) =>
  sources.flatMap((source) =>
    [...groupBy(quietly(() => namedForms(source)) ?? [], ({ name }) => name)].flatMap(([name, all]) => {
      const proper = all.filter(({ role }) => role === 'definition');
      const meanings = proper.length > 0 ? proper : all.slice(0, 1);
      return meanings.map(
        ({ head, form }): Choice => ({
          kind: 'form',
          label: meanings.length > 1 ? `${head} ${name}` : name,
          detail: `${head}, line ${lineAtOffset(source, form.start)}`,
        }),
      );
    }),
  );

/** The ends that come after the link's line, that of its own pair first. */
const ends: Values = (sources, { draft }) =>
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

/** One more word of a quoted list. */
const elementTypes: Values = (_, { typed }) => {
  const earlier = /^"(.* )/.exec(typed)?.[1] ?? '';
  return excludable.map((label) => ({ kind: 'value', label, text: quoted(earlier + label) }));
};

/** The parser knows which properties there are. This adds a line on each, and the values of those that take one. */
const guide: Record<string, { detail: string; values?: Values }> = {
  ':lines': { detail: 'a range of lines', values: fixed('2-') },
  ':end': { detail: 'stop before the line with this text', values: ends },
  ':src': { detail: 'show as a source block', values: languages },
  ':rest': { detail: 'switches and header arguments', values: fixed(':exports none', '-n') },
  ':thing-at-point': { detail: "the thing at the link's line", values: fixed(...things) },
  ':thingatpt': { detail: 'short for :thing-at-point', values: fixed(...things) },
  ':noweb-chunk': { detail: 'the chunk that the link names' },
  ':disable-auto': { detail: 'show nothing' },
  ':level': { detail: 'the level of the top headings', values: fixed('auto', '1', '2', '3', '4') },
  ':minlevel': { detail: 'the level of the top headings', values: fixed('1', '2', '3', '4') },
  ':only-contents': { detail: 'leave out headings' },
  ':no-first-heading': { detail: 'leave out the first heading' },
  ':exclude-elements': { detail: 'leave out these Org elements', values: elementTypes },
  ':expand-links': { detail: 'make relative links work in Emacs' },
  ':coding': { detail: "the file's encoding, for Emacs", values: fixed('utf-8') },
  ':region': { detail: 'the lines between two markers (orgweave only)', values: regions },
  ':form': { detail: 'a definition or a key by name (orgweave only)', values: forms },
  ':prose': { detail: 'comments as text (orgweave only)' },
  ':link-file': { detail: 'name and link the file (orgweave only)' },
  ':modules': { detail: "the config's files, as they are loaded (orgweave only)" },
  ':index': { detail: 'a table (orgweave only)', values: fixed(...indexKinds) },
};

export function propertiesOrValues(sources: () => Source[], slot: Slot): Choice[] {
  const { draft, after = '', typed } = slot;
  const names = draft.keyword === 'include' ? includeProperties : transcludeProperties;
  const values = names.includes(after) && guide[after]?.values;
  if (values) {
    const needsQuotes = typed.startsWith('"') || (draft.keyword === 'include' && after === ':lines');
    const spell = needsQuotes ? quoted : valueText;
    const choices = values(sources(), slot).map((choice) => ({ text: spell(choice.label), ...choice }));
    return [...new Map(choices.map((choice) => [choice.text, choice])).values()];
  }
  return names
    .filter((name) => !draft.properties.some((each) => each.name === name))
    .map((label) => ({ kind: 'property', label, detail: guide[label]?.detail }));
}
