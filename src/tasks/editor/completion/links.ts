// This module completes the parts of a directive's link: a path, an id, or the search after `::`.

import path from 'node:path';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { isProse, isWithin, relativePath, resolveFrom } from '../../../base/files/paths.js';
import { lineAtOffset, perSource, type Source } from '../../../base/files/source.js';
import { namedForms } from '../../../pipeline/select/form.js';
import { targetLabels } from '../../../pipeline/select/org.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { markersOf, type Pair, pairsIn } from '../../../syntax/code/markers.js';
import { labelOf } from '../../../syntax/code/outline.js';
import { transcludeProperties } from '../../../syntax/directive/transclude-properties.js';
import { escapeLink, unescapeLink } from '../../../syntax/org/syntax.js';
import { quoted } from '../../adopt/naming.js';
import type { Cursor } from '../cursor.js';
import { proseFiles } from '../directives.js';
import { endOf, firstMatch, searchFor } from '../markers.js';
import type { Choice } from './choice.js';
import type { Slot } from './slot.js';

export const valueText = (value: string): string => (/^:|[\s"]/.test(value) ? quoted(value) : value);

export const linesOfPair = ({ begin, end }: Pair): string =>
  end.line > begin.line + 2 ? `lines ${begin.line + 1}-${end.line - 1}` : `line ${begin.line + 1}`;

export function headingsOf(source: Source): Choice[] {
  return (isProse(source.path) ? (orNothing(() => targetLabels(source)) ?? []) : []).map(({ label, line }) => ({
    kind: 'heading',
    label,
    detail: `${source.name}:${line}`,
  }));
}

const isId = ({ label }: Choice): boolean => label.startsWith('id:');

/**
 * Return the files and folders inside the folder that has been typed so far. The listing comes from `Files`, so
 * it only has files that a directive is allowed to show.
 */
function pathCandidates({ project: { files }, source }: Cursor, { typed, draft }: Slot): Choice[] {
  const isLink = draft.keyword === 'transclude';
  const [, scheme = '', written = ''] = /^(file:)?(.*\/)?/.exec(typed) ?? [];
  const folder = resolveFrom(source.path, unescapeLink(written));
  const names =
    orNothing(() => files.list(folder).map((file) => relativePath(files.confine(folder), file))) ?? [];
  const entries = new Set(names.map((name) => name.replace(/\/.*/s, '/')));
  if (/^(?:\.\.\/)*$/.test(written) && isWithin(files.root, path.dirname(folder))) entries.add('../');
  // Org treats a link as a file link only if it starts like a path, so add `./` where needed.
  const prefixFor = (entry: string): string => scheme + written || (isLink && entry !== '../' ? './' : '');
  return [...entries].map((entry) => ({
    kind: entry.endsWith('/') ? 'folder' : 'file',
    label: prefixFor(entry) + (isLink ? escapeLink(entry) : entry),
  }));
}

export function targets(cursor: Cursor, slot: Slot): Choice[] {
  const escaped = (choice: Choice): Choice => ({ ...choice, label: escapeLink(choice.label) });
  if (slot.draft.keyword === 'include') return pathCandidates(cursor, slot);
  if (slot.typed.startsWith('id:')) return proseFiles(cursor.project).flatMap(headingsOf).filter(isId);
  if (/^[*#][^/]*$/.test(slot.typed)) {
    return headingsOf(cursor.source)
      .filter(({ label }) => label[0] === slot.typed[0])
      .map(escaped);
  }
  return pathCandidates(cursor, slot);
}

/**
 * A `SelectorCandidate` is a completion that selects lines. It has an optional search, and the properties to
 * write before and after `:src`.
 */
interface SelectorCandidate extends Choice {
  search?: string;
  before: string;
  after?: string;
}

function markerPairSelectors(source: Source, isBare: boolean): SelectorCandidate[] {
  return pairsIn(markersOf(source)).map((pair) => {
    const [search, end] = [searchFor(source, pair.begin, { isBare }), endOf(source, pair)];
    const about = { kind: 'marker', detail: linesOfPair(pair) } as const;
    return search && end
      ? { ...about, label: search, search, before: ':lines 2-', after: `:end ${quoted(end)}` }
      : { ...about, label: pair.name, before: `:region ${valueText(pair.name)}` };
  });
}

const commentedPairs = perSource((source) => markerPairSelectors(source, false));
const barePairs = perSource((source) => markerPairSelectors(source, true));

const formSelectors = perSource((source): SelectorCandidate[] =>
  (orNothing(() => namedForms(source)) ?? []).flatMap(({ name, form, role }) => {
    if (role === 'mention' || role === 'setting') return [];
    if (!languageOf(source).expressions) {
      return {
        kind: 'form',
        label: name,
        detail: `line ${lineAtOffset(source, form.start)}`,
        before: `:form ${valueText(name)}`,
      };
    }
    const [search, line] = [labelOf(source, form), lineAtOffset(source, form.start)];
    const startsLine = source.lines[line - 1]?.trimStart().startsWith(search);
    if (!startsLine || firstMatch(source, search) !== line) return [];
    return { kind: 'form', label: search, detail: `line ${line}`, search, before: ':thing-at-point sexp' };
  }),
);

/**
 * Return the completions for the search after `::`. Each completion writes the rest of the directive too, and
 * keeps unrelated properties such as `:rest`.
 */
export function searches(source: Source, slot: Slot, lineLength: number): Choice[] {
  const { keyword, closing, linkEnd, properties } = slot.draft;
  const spell = keyword === 'transclude' ? escapeLink : String;
  const headings = headingsOf(source)
    .filter((choice) => !isId(choice))
    .map((choice) => ({
      ...choice,
      text: spell(choice.label) + closing,
      span: { start: slot.start, end: linkEnd },
    }));
  if (keyword === 'include') return headings;

  const propertyText = (name: string): string | undefined =>
    properties.find((each) => each.name === name)?.text;
  const isCode = !isProse(source.path) && !propertyText(':prose') && !propertyText(':index');
  const block = propertyText(':src') ?? (isCode && `:src ${languageOf(source).name}`);
  const kept = properties
    .filter(({ name }) => !transcludeProperties.get(name)?.choosesLines && name !== ':src')
    .map(({ text }) => text);
  const withWholeDirective = ({ search, before, after, ...choice }: SelectorCandidate): Choice => ({
    ...choice,
    text: [escapeLink(search ?? '') + closing, before, block, after, ...kept].filter(Boolean).join(' '),
    span: { start: slot.start - (search ? 0 : '::'.length), end: lineLength },
  });
  // Some editors offer only completions that start with the typed text. So leave out a marker's comment
  // characters if the user has typed a letter or digit first.
  const pairs = /^[\p{L}\p{N}]/u.test(slot.typed) ? barePairs(source) : commentedPairs(source);
  const forms = pairs.length === 0 || slot.typed.startsWith('(') ? formSelectors(source) : [];
  return [...headings, ...[...pairs, ...forms].map(withWholeDirective)];
}
