// This module completes the properties that follow a directive's link, and their values.

import { groupBy } from '../../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { lineAtOffset, type Source } from '../../../base/files/source.js';
import { selectableDefinitionsOf } from '../../../pipeline/select/form.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { markerIndexOf, markerPairsIn } from '../../../syntax/code/markers.js';
import { includeDirectiveProperties } from '../../../syntax/directive/include.js';
import {
  excludableElementTypes,
  transcludeProperties,
} from '../../../syntax/directive/transclude-properties.js';
import { unescapeOrgLinkTarget } from '../../../syntax/org/syntax.js';
import { quoteDirectiveValue } from '../../adopt/naming.js';
import { endPropertyValueOfMarker, firstMatchingLine } from '../markers.js';
import type { CompletionCandidate } from './choice.js';
import { formatLineRangeBetweenMarkers, headingCandidatesIn, quoteValueIfNeeded } from './links.js';
import type { SpanBeingCompleted } from './slot.js';

type ValueCompleter = (sources: Source[], slot: SpanBeingCompleted) => CompletionCandidate[];

const languages: ValueCompleter = (sources) =>
  sources.map((source) => ({ kind: 'value', label: languageOf(source).name }));

const regions: ValueCompleter = (sources) =>
  sources
    .flatMap((source) => markerPairsIn(markerIndexOf(source)))
    .map((pair) => ({ kind: 'marker', label: pair.name, detail: formatLineRangeBetweenMarkers(pair) }));

/**
 * Complete the value of `:form`. If a name has several definitions, offer each with the first word of its form,
 * such as `defun foo` and `defvar foo`.
 */
const forms: ValueCompleter = (sources) =>
  sources.flatMap((source) =>
    [
      ...groupBy(undefinedOnExpectedError(() => selectableDefinitionsOf(source)) ?? [], ({ name }) => name),
    ].flatMap(([name, all]) => {
      const definitions = all.filter(({ role }) => role === 'definition');
      const meanings = definitions.length > 0 ? definitions : all.slice(0, 1);
      return meanings.map(
        ({ head, form }): CompletionCandidate => ({
          kind: 'form',
          label: meanings.length > 1 ? `${head} ${name}` : name,
          detail: `${head}, line ${lineAtOffset(source, form.start)}`,
        }),
      );
    }),
  );

/**
 * Complete the value of `:end`. Offer the file's headings, and the end markers below the start of the region.
 * If the region starts at a begin marker, list the matching end marker first.
 */
const ends: ValueCompleter = (sources, { draft }) =>
  sources.flatMap((source) => {
    const origin = (draft.search && firstMatchingLine(source, unescapeOrgLinkTarget(draft.search))) || 0;
    const pairs = markerPairsIn(markerIndexOf(source))
      .filter(({ end }) => end.line > origin)
      .sort((a, b) => Number(b.begin.line === origin) - Number(a.begin.line === origin));
    const markers = pairs.flatMap((pair): CompletionCandidate[] => {
      const label = endPropertyValueOfMarker(source, pair);
      return label ? [{ kind: 'marker', label, detail: `line ${pair.end.line}` }] : [];
    });
    const headings = headingCandidatesIn(source).filter(({ label }) => /^[*#]/.test(label));
    return [...markers, ...headings].map((choice) => ({ ...choice, text: quoteDirectiveValue(choice.label) }));
  });

/** Complete the next word in the quoted list of `:exclude-elements`. */
const elements: ValueCompleter = (_, { typed }) => {
  const earlier = /^"(.* )/.exec(typed)?.[1] ?? '';
  return excludableElementTypes.map((label) => ({
    kind: 'value',
    label,
    text: quoteDirectiveValue(earlier + label),
  }));
};

const valueCompleters = { ends, languages, regions, forms, elements };

export function completePropertyOrValue(
  sources: () => Source[],
  slot: SpanBeingCompleted,
): CompletionCandidate[] {
  const { draft, precedingProperty = '', typed } = slot;
  const properties = draft.keyword === 'include' ? includeDirectiveProperties : transcludeProperties;
  const values = properties.get(precedingProperty)?.values;
  if (values) {
    const needsQuotes =
      typed.startsWith('"') || (draft.keyword === 'include' && precedingProperty === ':lines');
    const spell = needsQuotes ? quoteDirectiveValue : quoteValueIfNeeded;
    const found =
      typeof values === 'string'
        ? valueCompleters[values](sources(), slot)
        : values.map((label): CompletionCandidate => ({ kind: 'value', label }));
    const choices = found.map((choice) => ({ text: spell(choice.label), ...choice }));
    return [...new Map(choices.map((choice) => [choice.text, choice])).values()];
  }
  return [...properties]
    .filter(([name]) => !draft.properties.some((each) => each.name === name))
    .map(([label, { detail }]) => ({ kind: 'property', label, detail }));
}
