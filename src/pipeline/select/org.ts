// This module finds the targets that a link can name in an Org or Markdown file: headings, ids and named
// elements.

import { groupBy } from '../../base/collections/group.js';
import type { HintAndFix } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure } from '../../base/diagnostics/report.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, isOrgFile } from '../../base/files/paths.js';
import type { InclusiveLineRange } from '../../base/files/source.js';
import { memoizePerSource, type Source } from '../../base/files/source.js';
import type { ParsedValueWithSpan } from '../../syntax/directive/directive.js';
import { markdownSectionsOf } from '../../syntax/markdown/headings.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { orgSettingsIgnoringSetupFiles } from '../../syntax/org/settings.js';
import {
  linkTargetKeyFormatters,
  lookupKeysForLinkSearch,
  type OrgLinkTarget,
  orgLinkTargetsIn,
} from '../../syntax/org/targets.js';
import type { DirectiveSelectionRequest } from './selection.js';

interface NamedRange extends InclusiveLineRange {
  key: string;
  /** The label is the target as it is written after `::` in a link, such as `*Heading`. */
  label: string;
}

function namedRangesIn(source: Source): NamedRange[] {
  if (isMarkdownFile(source.path)) {
    return markdownSectionsOf(source).flatMap(({ title, slug, first, last }) => [
      { key: linkTargetKeyFormatters.heading(title), label: `*${title}`, first, last },
      { key: linkTargetKeyFormatters.customId(slug), label: `#${slug}`, first, last },
    ]);
  }
  const org = parsedOrgOf(source);
  return orgLinkTargetsIn(org, orgSettingsIgnoringSetupFiles(org)).map((target) => ({
    key: target.key,
    label: target.label,
    ...extentOf(target),
  }));
}

const targetsByKey = memoizePerSource((source) => groupBy(namedRangesIn(source), ({ key }) => key));

function extentOf({ section, element }: Pick<OrgLinkTarget, 'section' | 'element'>): InclusiveLineRange {
  return element
    ? { first: element.start + 1, last: element.end }
    : { first: section.start + 1, last: section.subtreeEnd };
}

/**
 * Return the lines of a link target, such as a heading or an id. Try the lookup `keys` in order, and stop at
 * the first key that matches. Warn if that key matches several targets. `scope` limits the lines on which the
 * target may start.
 */
export function findLinkTargetLines(
  query: DirectiveSelectionRequest,
  about: ParsedValueWithSpan<string>,
  keys: string[],
  scope?: InclusiveLineRange,
): InclusiveLineRange | undefined {
  const isInScope = ({ first }: InclusiveLineRange): boolean =>
    !scope || (first >= scope.first && first <= scope.last);
  for (const key of keys) {
    const extents = (targetsByKey(query.source).get(key) ?? []).filter(isInScope);
    if (query.pickFirstMatch(about, [...new Set(extents.map(({ first }) => first))])) return extents[0];
  }
  return undefined;
}

export function orgSourceMatchesLinkSearch(source: Source, search: string): boolean {
  return lookupKeysForLinkSearch(search).some((key) => targetsByKey(source).has(key));
}

/** List every target that a link can name in a file, written as `*Heading`, `#custom-id`, `name` or `id:…`. */
export function listLinkablePlacesInOrg(source: Source): { label: string; line: number }[] {
  return [...targetsByKey(source).values()].flat().map(({ label, first }) => ({ label, line: first }));
}

export function suggestSimilarTarget(source: Source, search: string): HintAndFix | undefined {
  return didYouMean(
    search,
    listLinkablePlacesInOrg(source).map(({ label }) => label),
  );
}

/**
 * Return the lines of the subtree whose heading is on `line`. If that line is not part of a heading, return the
 * lines of the innermost element that contains it.
 */
export function enclosingOrgElementRange(source: Source, line: number): InclusiveLineRange {
  const { sections, elements } = parsedOrgOf(source);
  const section = sections.findLast(({ start }) => start < line);
  if (!section) return { first: line, last: line };
  if (section.level > 0 && line <= section.contentStart) return extentOf({ section });
  const found = elements.findLast(({ element }) => element.start < line && line <= element.end);
  return found ? extentOf(found) : { first: line, last: line };
}

/** Find the project's Org file that contains an id. Look first in the file that contains the link. */
export function findFileWithOrgId(files: Files, id: string, linkingFile: string): Source {
  const key = linkTargetKeyFormatters.id(id);
  const own = files.read(linkingFile);
  if (targetsByKey(own).has(key)) return own;
  const sources = files
    .list()
    .filter(isOrgFile)
    .flatMap((file) => undefinedOnExpectedError(() => files.read(file)) ?? [])
    .filter((source) => /:id:/i.test(source.text) && !hasOrgweaveBanner(source.text));
  const [found, other] = new Set(sources.filter((source) => targetsByKey(source).has(key)));
  if (found && other) {
    throw new Failure('bad-directive', `both ${found.name} and ${other.name} have the id "${id}"`, {
      hint: 'an id must be unique',
    });
  }
  if (found) return found;
  const advice = sources.map((source) => suggestSimilarTarget(source, `id:${id}`)).find(Boolean);
  throw new Failure('missing-begin', `no Org file of the project has the id "${id}"`, advice);
}
