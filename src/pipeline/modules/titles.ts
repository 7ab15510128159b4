// This module derives section titles from a source's own text, for `:modules` and for a newly created document.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { memoizePerSource, offsetOfLine, regionOf, type Source } from '../../base/files/source.js';
import { fileHeaderTitleOf } from '../../pipeline/weave/prose.js';
import { classifyLinesAsProseOrCode } from '../../syntax/code/commentary.js';
import { definitionsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { isParsedToEnd } from '../../syntax/code/outline.js';

const maxTitleLength = 60;
/** File templates leave these placeholder summaries in a header, and they make useless titles. */
const placeholderSummary = /^(?:insert description here|description|summary|todo)$/i;

const trimFinalPunctuation = (sentence: string): string => sentence.trim().replace(/(?<!\.)[.:]$/, '');

export const titleFromMarkerName = (name: string): string =>
  name.replace(/[-_]+/g, ' ').replace(/^./, (first) => first.toUpperCase());

/**
 * Return the summary that follows the file's name in its header line, as in `;;; init.el --- SUMMARY`. Return
 * undefined if the summary is missing or is a placeholder.
 */
export const fileSummaryOf = memoizePerSource((source): string | undefined => {
  if (!isParsedToEnd(source)) return undefined;
  const summary = trimFinalPunctuation(fileHeaderTitleOf(regionOf(source)) ?? '');
  const saysNothing = !summary || summary === path.basename(source.path) || placeholderSummary.test(summary);
  return saysNothing ? undefined : summary;
});

/**
 * Choose a title for a range of lines that has no heading. If the range starts with a short comment above code,
 * use the comment. Otherwise use the name that the code defines or configures, such as `magit`.
 */
export function guessTitleForLineRange(source: Source, first: number, last: number): string {
  const [lead, next] = classifyLinesAsProseOrCode(source)
    .slice(first - 1, last)
    .filter(({ kind }) => kind !== 'blank' && kind !== 'boilerplate');
  const comment = lead?.kind === 'prose' && next?.kind === 'code' ? trimFinalPunctuation(lead.text) : '';
  if (/^\p{L}/u.test(comment) && comment.length <= maxTitleLength && !comment.includes('://')) return comment;

  const lines = { start: offsetOfLine(source, first), end: offsetOfLine(source, last + 1) };
  const subjects = languageOf(source).expressions?.subjectsAt(source, lines);
  if (subjects) return subjects.findLast((name) => /^\p{L}./u.test(name)) ?? 'More';
  return (
    definitionsOf(source).find(({ form }) => lines.start <= form.start && form.start < lines.end)?.name ??
    'More'
  );
}

const sourcesBySummary = new WeakMap<readonly Source[], Map<string | undefined, Source[]>>();

/**
 * Return a file's title, which is normally the summary in its header. Use `name` if there is no summary. If
 * several files have the same summary, only the config's main file keeps it, and the others use `name`.
 */
export function chooseTitleForFile(
  source: Source,
  all: readonly Source[],
  isMain: boolean,
  name: string,
): string {
  const summary = fileSummaryOf(source);
  const bySummary = sourcesBySummary.get(all) ?? groupBy(all, fileSummaryOf);
  sourcesBySummary.set(all, bySummary);
  const isShared = bySummary.get(summary)?.some((other) => other !== source);
  return summary && (!isShared || isMain) ? summary : name;
}
