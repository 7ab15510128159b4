// This module finds the targets that a link can name in an Org or Markdown file: headings, ids and named
// elements.

import { groupBy } from '../../base/collections/group.js';
import type { Advice } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Failure } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, isOrgFile } from '../../base/files/paths.js';
import type { Lines } from '../../base/files/source.js';
import { perSource, type Source } from '../../base/files/source.js';
import type { Written } from '../../syntax/directive/directive.js';
import { markdownSections } from '../../syntax/markdown/headings.js';
import { orgOf } from '../../syntax/org/parse.js';
import { ownSettings } from '../../syntax/org/settings.js';
import { keysFor, type Target, targetKey, targetsOf } from '../../syntax/org/targets.js';
import type { Query } from './selection.js';

interface NamedRange extends Lines {
  key: string;
  /** The label is the target as it is written after `::` in a link, such as `*Heading`. */
  label: string;
}

function namedRangesIn(source: Source): NamedRange[] {
  if (isMarkdownFile(source.path)) {
    return markdownSections(source).flatMap(({ title, slug, first, last }) => [
      { key: targetKey.heading(title), label: `*${title}`, first, last },
      { key: targetKey.customId(slug), label: `#${slug}`, first, last },
    ]);
  }
  const org = orgOf(source);
  return targetsOf(org, ownSettings(org)).map((target) => ({
    key: target.key,
    label: target.label,
    ...extentOf(target),
  }));
}

const targetsByKey = perSource((source) => groupBy(namedRangesIn(source), ({ key }) => key));

function extentOf({ section, element }: Pick<Target, 'section' | 'element'>): Lines {
  return element
    ? { first: element.start + 1, last: element.end }
    : { first: section.start + 1, last: section.subtreeEnd };
}

/**
 * Return the lines of the first link target that starts within `scope`, trying each of `keys` in turn. Warn if
 * several targets match.
 */
export function findTarget(
  query: Query,
  about: Written<string>,
  keys: string[],
  scope?: Lines,
): Lines | undefined {
  const isInScope = ({ first }: Lines): boolean => !scope || (first >= scope.first && first <= scope.last);
  for (const key of keys) {
    const extents = (targetsByKey(query.source).get(key) ?? []).filter(isInScope);
    if (query.first(about, [...new Set(extents.map(({ first }) => first))])) return extents[0];
  }
  return undefined;
}

export function hasTarget(source: Source, search: string): boolean {
  return keysFor(search).some((key) => targetsByKey(source).has(key));
}

/** List every target that a link can name in a file, written as `*Heading`, `#custom-id`, `name` or `id:…`. */
export function targetLabels(source: Source): { label: string; line: number }[] {
  return [...targetsByKey(source).values()].flat().map(({ label, first }) => ({ label, line: first }));
}

export function targetAdvice(source: Source, search: string): Advice | undefined {
  return didYouMean(
    search,
    targetLabels(source).map(({ label }) => label),
  );
}

/**
 * Return the lines of the subtree whose heading is on `line`. If that line is not part of a heading, return the
 * lines of the innermost element that contains it.
 */
export function extentAround(source: Source, line: number): Lines {
  const { sections, elements } = orgOf(source);
  const section = sections.findLast(({ start }) => start < line);
  if (!section) return { first: line, last: line };
  if (section.level > 0 && line <= section.contentStart) return extentOf({ section });
  const found = elements.findLast(({ element }) => element.start < line && line <= element.end);
  return found ? extentOf(found) : { first: line, last: line };
}

/** Find the project's Org file that contains an id. Look first in the file that contains the link. */
export function fileWithId(files: Files, id: string, linkingFile: string): Source {
  const key = targetKey.id(id);
  const own = files.read(linkingFile);
  if (targetsByKey(own).has(key)) return own;
  const sources = files
    .list()
    .filter(isOrgFile)
    .flatMap((file) => orNothing(() => files.read(file)) ?? [])
    .filter((source) => /:id:/i.test(source.text) && !isGenerated(source.text));
  const [found, other] = new Set(sources.filter((source) => targetsByKey(source).has(key)));
  if (found && other) {
    throw new Failure('bad-directive', `both ${found.name} and ${other.name} have the id "${id}"`, {
      hint: 'an id must be unique',
    });
  }
  if (found) return found;
  const advice = sources.map((source) => targetAdvice(source, `id:${id}`)).find(Boolean);
  throw new Failure('missing-begin', `no Org file of the project has the id "${id}"`, advice);
}
