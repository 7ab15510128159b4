// Headings, ids and names: the places that a link can name in an Org or a Markdown file.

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

interface Named extends Lines {
  key: string;
  /** How a search option spells it. */
  label: string;
}

function namedIn(source: Source): Named[] {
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

const indexOf = perSource((source) => groupBy(namedIn(source), ({ key }) => key));

function extentOf({ section, element }: Pick<Target, 'section' | 'element'>): Lines {
  return element
    ? { first: element.start + 1, last: element.end }
    : { first: section.start + 1, last: section.subtreeEnd };
}

/** The first of the targets that has a key and starts within `scope`. */
export function findTarget(
  query: Query,
  about: Written<string>,
  keys: string[],
  scope?: Lines,
): Lines | undefined {
  const isInScope = ({ first }: Lines): boolean => !scope || (first >= scope.first && first <= scope.last);
  for (const key of keys) {
    const extents = (indexOf(query.source).get(key) ?? []).filter(isInScope);
    if (query.first(about, [...new Set(extents.map(({ first }) => first))])) return extents[0];
  }
  return undefined;
}

export function hasTarget(source: Source, search: string): boolean {
  return keysFor(search).some((key) => indexOf(source).has(key));
}

/** What a search can name in a file: `*Heading`, `#custom-id`, `name`, `id:…`. */
export function targetLabels(source: Source): { label: string; line: number }[] {
  return [...indexOf(source).values()].flat().map(({ label, first }) => ({ label, line: first }));
}

export function targetAdvice(source: Source, search: string): Advice | undefined {
  return didYouMean(
    search,
    targetLabels(source).map(({ label }) => label),
  );
}

/** The subtree whose heading is on the line, or else the innermost element there. */
export function extentAround(source: Source, line: number): Lines {
  const { sections, elements } = orgOf(source);
  const section = sections.findLast(({ start }) => start < line);
  if (!section) return { first: line, last: line };
  if (section.level > 0 && line <= section.contentStart) return extentOf({ section });
  const found = elements.findLast(({ element }) => element.start < line && line <= element.end);
  return found ? extentOf(found) : { first: line, last: line };
}

/** The project's Org file that has this id, looked for first in the one that asks. */
export function fileWithId(files: Files, id: string, asker: string): Source {
  const key = targetKey.id(id);
  const own = files.read(asker);
  if (indexOf(own).has(key)) return own;
  const sources = files
    .list()
    .filter(isOrgFile)
    .flatMap((file) => orNothing(() => files.read(file)) ?? [])
    .filter((source) => /:id:/i.test(source.text) && !isGenerated(source.text));
  const [found, other] = new Set(sources.filter((source) => indexOf(source).has(key)));
  if (found && other) {
    throw new Failure('bad-directive', `both ${found.name} and ${other.name} have the id "${id}"`, {
      hint: 'an id must be unique',
    });
  }
  if (found) return found;
  const advice = sources.map((source) => targetAdvice(source, `id:${id}`)).find(Boolean);
  throw new Failure('missing-begin', `no Org file of the project has the id "${id}"`, advice);
}
