// This module completes the parts of a directive's link: a path, an id, or the search after `::`.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import {
  folderContainsPath,
  isOrgOrMarkdownFile,
  relativePath,
  resolveRelativeToFile,
} from '../../../base/files/paths.js';
import { lineAtOffset, memoizePerSource, type Source } from '../../../base/files/source.js';
import { selectableDefinitionsOf } from '../../../pipeline/select/form.js';
import { listLinkablePlacesInOrg } from '../../../pipeline/select/org.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { type MarkerPair, markerIndexOf, markerPairsIn } from '../../../syntax/code/markers.js';
import { shortLabelOfForm } from '../../../syntax/code/outline.js';
import { transcludeProperties } from '../../../syntax/directive/transclude-properties.js';
import { escapeOrgLinkTarget, unescapeOrgLinkTarget } from '../../../syntax/org/syntax.js';
import { quoteDirectiveValue } from '../../adopt/naming.js';
import type { EditorCursor } from '../cursor.js';
import { listPossibleDocuments } from '../directives.js';
import { endPropertyValueOfMarker, firstMatchingLine, linkSearchStringForMarker } from '../markers.js';
import type { CompletionCandidate } from './choice.js';
import type { SpanBeingCompleted } from './slot.js';

export const quoteValueIfNeeded = (value: string): string =>
  /^:|[\s"]/.test(value) ? quoteDirectiveValue(value) : value;

export const formatLineRangeBetweenMarkers = ({ begin, end }: MarkerPair): string =>
  end.line > begin.line + 2 ? `lines ${begin.line + 1}-${end.line - 1}` : `line ${begin.line + 1}`;

export function headingCandidatesIn(source: Source): CompletionCandidate[] {
  return (
    isOrgOrMarkdownFile(source.path)
      ? (undefinedOnExpectedError(() => listLinkablePlacesInOrg(source)) ?? [])
      : []
  ).map(({ label, line }) => ({
    kind: 'heading',
    label,
    detail: `${source.name}:${line}`,
  }));
}

const isId = ({ label }: CompletionCandidate): boolean => label.startsWith('id:');

/**
 * Return the files and folders inside the folder that has been typed so far. The listing comes from `Files`, so
 * it only has files that a directive is allowed to show.
 */
function pathCandidates(
  { project: { files }, source }: EditorCursor,
  { typed, draft }: SpanBeingCompleted,
): CompletionCandidate[] {
  const isLink = draft.keyword === 'transclude';
  const [, scheme = '', written = ''] = /^(file:)?(.*\/)?/.exec(typed) ?? [];
  const folder = resolveRelativeToFile(source.path, unescapeOrgLinkTarget(written));
  const names =
    undefinedOnExpectedError(() =>
      files.list(folder).map((file) => relativePath(files.resolveInProject(folder), file)),
    ) ?? [];
  const entries = new Set(names.map((name) => name.replace(/\/.*/s, '/')));
  if (/^(?:\.\.\/)*$/.test(written) && folderContainsPath(files.root, path.dirname(folder))) entries.add('../');
  // Org treats a link as a file link only if it starts like a path, so add `./` where needed.
  const prefixFor = (entry: string): string => scheme + written || (isLink && entry !== '../' ? './' : '');
  return [...entries].map((entry) => ({
    kind: entry.endsWith('/') ? 'folder' : 'file',
    label: prefixFor(entry) + (isLink ? escapeOrgLinkTarget(entry) : entry),
  }));
}

export function completeLinkTarget(cursor: EditorCursor, slot: SpanBeingCompleted): CompletionCandidate[] {
  const escaped = (choice: CompletionCandidate): CompletionCandidate => ({
    ...choice,
    label: escapeOrgLinkTarget(choice.label),
  });
  if (slot.draft.keyword === 'include') return pathCandidates(cursor, slot);
  if (slot.typed.startsWith('id:'))
    return listPossibleDocuments(cursor.project).flatMap(headingCandidatesIn).filter(isId);
  if (/^[*#][^/]*$/.test(slot.typed)) {
    return headingCandidatesIn(cursor.source)
      .filter(({ label }) => label[0] === slot.typed[0])
      .map(escaped);
  }
  return pathCandidates(cursor, slot);
}

/**
 * A `SelectorCandidate` is a completion that selects part of a file, such as a marker pair or a form. Its
 * fields fill in a directive like this: `[[./init.el::SEARCH]] BEFORE :src emacs-lisp AFTER`.
 */
interface SelectorCandidate extends CompletionCandidate {
  search?: string;
  before: string;
  after?: string;
}

function markerPairSelectors(source: Source, isBare: boolean): SelectorCandidate[] {
  return markerPairsIn(markerIndexOf(source)).map((pair) => {
    const [search, end] = [
      linkSearchStringForMarker(source, pair.begin, { isBare }),
      endPropertyValueOfMarker(source, pair),
    ];
    const about = { kind: 'marker', detail: formatLineRangeBetweenMarkers(pair) } as const;
    return search && end
      ? { ...about, label: search, search, before: ':lines 2-', after: `:end ${quoteDirectiveValue(end)}` }
      : { ...about, label: pair.name, before: `:region ${quoteValueIfNeeded(pair.name)}` };
  });
}

const commentedPairs = memoizePerSource((source) => markerPairSelectors(source, false));
const barePairs = memoizePerSource((source) => markerPairSelectors(source, true));

const formSelectors = memoizePerSource((source): SelectorCandidate[] =>
  (undefinedOnExpectedError(() => selectableDefinitionsOf(source)) ?? []).flatMap(({ name, form, role }) => {
    if (role === 'mention' || role === 'setting') return [];
    if (!languageOf(source).expressions) {
      return {
        kind: 'form',
        label: name,
        detail: `line ${lineAtOffset(source, form.start)}`,
        before: `:form ${quoteValueIfNeeded(name)}`,
      };
    }
    const [search, line] = [shortLabelOfForm(source, form), lineAtOffset(source, form.start)];
    const startsLine = source.lines[line - 1]?.trimStart().startsWith(search);
    if (!startsLine || firstMatchingLine(source, search) !== line) return [];
    return { kind: 'form', label: search, detail: `line ${line}`, search, before: ':thing-at-point sexp' };
  }),
);

/**
 * Return the completions for the search text after a link's `::`. Choosing a marker or a form also writes the
 * properties that select it, such as `:end`. Unrelated properties, such as `:rest`, are kept.
 */
export function completionsForLinkSearchText(
  source: Source,
  slot: SpanBeingCompleted,
  lineLength: number,
): CompletionCandidate[] {
  const { keyword, closing, linkEnd, properties } = slot.draft;
  const spell = keyword === 'transclude' ? escapeOrgLinkTarget : String;
  const headings = headingCandidatesIn(source)
    .filter((choice) => !isId(choice))
    .map((choice) => ({
      ...choice,
      text: spell(choice.label) + closing,
      span: { start: slot.start, end: linkEnd },
    }));
  if (keyword === 'include') return headings;

  const propertyText = (name: string): string | undefined =>
    properties.find((each) => each.name === name)?.text;
  const isCode = !isOrgOrMarkdownFile(source.path) && !propertyText(':prose') && !propertyText(':index');
  const block = propertyText(':src') ?? (isCode && `:src ${languageOf(source).name}`);
  const kept = properties
    .filter(({ name }) => !transcludeProperties.get(name)?.choosesLines && name !== ':src')
    .map(({ text }) => text);
  const withWholeDirective = ({
    search,
    before,
    after,
    ...choice
  }: SelectorCandidate): CompletionCandidate => ({
    ...choice,
    text: [escapeOrgLinkTarget(search ?? '') + closing, before, block, after, ...kept]
      .filter(Boolean)
      .join(' '),
    span: { start: slot.start - (search ? 0 : '::'.length), end: lineLength },
  });
  // A marker is normally offered as `;; theme_begin`. Some editors only match prefixes, and would hide that
  // entry once the user types `th`. So offer plain `theme_begin` if the typed text starts with a letter or
  // digit.
  const pairs = /^[\p{L}\p{N}]/u.test(slot.typed) ? barePairs(source) : commentedPairs(source);
  const forms = pairs.length === 0 || slot.typed.startsWith('(') ? formSelectors(source) : [];
  return [...headings, ...[...pairs, ...forms].map(withWholeDirective)];
}
