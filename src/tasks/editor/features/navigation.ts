import { at, type Place } from '../../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { type Region, regionOf } from '../../../base/files/source.js';
import { sourcesOf } from '../../../pipeline/select/sources.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { Cursor } from '../cursor.js';
import { directiveIn, locatedAt, pointersTo, regionsIn } from '../directives.js';
import { mentionsIn, pairOnLine } from '../markers.js';

/** The regions that the directive under the cursor shows; where it finds none, the top of the file. */
export function definition(cursor: Cursor): Region[] {
  const directive = directiveIn(locatedAt(cursor));
  if (!directive) return [];
  return (orNothing(() => sourcesOf(directive, cursor.project.files)) ?? []).flatMap((source) => {
    const regions = regionsIn(source, directive);
    return regions.length > 0 ? regions : regionOf(source, 1, 0);
  });
}

/** The directives that show the cursor's line, or that name the marker on it. */
export function references({ project, source, line }: Cursor): Place[] {
  const pair = pairOnLine(source, line);
  const names = (directive: Directive): boolean =>
    pair !== undefined && mentionsIn(directive, source).some((mention) => mention.pair === pair);
  const shows = (directive: Directive): boolean =>
    !directive.index && regionsIn(source, directive).some(({ first, last }) => first <= line && line <= last);
  return pointersTo(source, project)
    .filter(({ directive, isUnfollowed }) => names(directive) || (!isUnfollowed && shows(directive)))
    .map(({ directive }) => at(directive.line));
}
