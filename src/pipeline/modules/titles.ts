// Headings for a first document, in the source's own words.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { offsetOfLine, perSource, regionOf, type Source } from '../../base/files/source.js';
import { headerOf } from '../../pipeline/weave/prose.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { definitionsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { isReadable } from '../../syntax/code/outline.js';

const longestTitle = 60;
/** What file templates leave behind. */
const placeholder = /^(?:insert description here|description|summary|todo)$/i;

const withoutStop = (sentence: string): string => sentence.trim().replace(/(?<!\.)[.:]$/, '');

export const titleOf = (name: string): string =>
  name.replace(/[-_]+/g, ' ').replace(/^./, (first) => first.toUpperCase());

/** The words after the file's name on its first line. */
export const fileSummaryOf = perSource((source): string | undefined => {
  if (!isReadable(source)) return undefined;
  const summary = withoutStop(headerOf(regionOf(source)) ?? '');
  const saysNothing = !summary || summary === path.basename(source.path) || placeholder.test(summary);
  return saysNothing ? undefined : summary;
});

/** For lines that no heading names: a short comment above their code, else what their first form is about. */
export function titleFor(source: Source, first: number, last: number): string {
  const [lead, next] = rolesOf(source)
    .slice(first - 1, last)
    .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
  const comment = lead?.kind === 'prose' && next?.kind === 'code' ? withoutStop(lead.text) : '';
  if (/^\p{L}/u.test(comment) && comment.length <= longestTitle && !comment.includes('://')) return comment;

  const lines = { start: offsetOfLine(source, first), end: offsetOfLine(source, last + 1) };
  const subjects = languageOf(source).expressions?.subjectsAt(source, lines);
  if (subjects) return subjects.findLast((name) => /^\p{L}./u.test(name)) ?? 'More';
  return (
    definitionsOf(source).find(({ form }) => lines.start <= form.start && form.start < lines.end)?.name ??
    'More'
  );
}

const sourcesBySummary = new WeakMap<readonly Source[], Map<string | undefined, Source[]>>();

/** A file's summary; but its name if it has none, or shares it with another and is not the main file. */
export function fileTitle(source: Source, all: readonly Source[], isMain: boolean, name: string): string {
  const summary = fileSummaryOf(source);
  const bySummary = sourcesBySummary.get(all) ?? groupBy(all, fileSummaryOf);
  sourcesBySummary.set(all, bySummary);
  const isShared = bySummary.get(summary)?.some((other) => other !== source);
  return summary && (!isShared || isMain) ? summary : name;
}
