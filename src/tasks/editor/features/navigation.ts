import { at, type Place } from '../../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { type Region, regionOf } from '../../../base/files/source.js';
import { sourcesOf } from '../../../pipeline/select/sources.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import type { Cursor } from '../cursor.js';
import { directiveIn, locatedAt, pointersTo, regionsIn } from '../directives.js';
import { mentionsIn, pairOnLine } from '../markers.js';

/**
 * Return the targets of "go to definition": the regions that the directive under the cursor shows. If the
 * directive selects nothing in a file, the target is the top of that file.
 */
export function definition(cursor: Cursor): Region[] {
  const directive = directiveIn(locatedAt(cursor));
  if (!directive) return [];
  return (orNothing(() => sourcesOf(directive, cursor.project.files)) ?? []).flatMap((source) => {
    const regions = regionsIn(source, directive);
    return regions.length > 0 ? regions : regionOf(source, 1, 0);
  });
}

/**
 * Return the results of "find references": the directives that show the cursor's line, or that name a marker on
 * that line.
 */
export function references({ project, source, line }: Cursor): Place[] {
  const pair = pairOnLine(source, line);
  const namesPair = (directive: Directive): boolean =>
    pair !== undefined && mentionsIn(directive, source).some((mention) => mention.pair === pair);
  const showsLine = (directive: Directive): boolean =>
    !directive.index && regionsIn(source, directive).some(({ first, last }) => first <= line && line <= last);
  return pointersTo(source, project)
    .filter(({ directive, isUnfollowed }) => namesPair(directive) || (!isUnfollowed && showsLine(directive)))
    .map(({ directive }) => at(directive.line));
}
