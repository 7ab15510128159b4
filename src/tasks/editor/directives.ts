// This module finds directives for the editor, in one file or in a whole project.
import { orNothing } from '../../base/diagnostics/or-nothing.js';

import { Report } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { isProse } from '../../base/files/paths.js';
import { perSource, type Region, type Source } from '../../base/files/source.js';
import { writtenOrg } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { select } from '../../pipeline/select/select.js';
import { partsOf } from '../../pipeline/select/selection.js';
import { sourcesOf } from '../../pipeline/select/sources.js';
import { languageOf } from '../../syntax/code/languages.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import type { Located } from '../../syntax/org/elements.js';
import { readSettings } from '../../syntax/org/settings.js';
import { type TagFilter, tagFilter } from '../../syntax/org/tags.js';
import type { Cursor } from './cursor.js';

/**
 * This pattern is a quick test for a directive line. It also matches inside a Markdown quote, list item or HTML
 * comment.
 */
const mayBeDirective = /^[ \t\d.)>*+-]*(?:<!--[ \t]*)?#\+(?:transclude|include):/im;

export function mayHoldDirectives(file: string): boolean {
  return isProse(file) || languageOf({ path: file, lines: [] }).name === 'text';
}

/**
 * Decide whether to check a file as a document even though no setting lists it. The file must contain a
 * directive, and must not be generated.
 */
export function isDocument(file: string, text: string): boolean {
  return mayHoldDirectives(file) && mayBeDirective.test(text) && !isGenerated(text);
}

const directiveElementsIn = perSource((source): Located[] =>
  mayBeDirective.test(source.text)
    ? (orNothing(() => writtenOrg(source))?.elements.filter(({ element }) => isDirective(element)) ?? [])
    : [],
);

/** Return the Org element of the directive on the cursor's line, even if the directive is only partly typed. */
export function locatedAt({ source, line }: Cursor): Located | undefined {
  return directiveElementsIn(source).find(({ element }) => element.line.number === line);
}

export function directiveIn(located: Located | undefined): Directive | undefined {
  return located && orNothing(() => parseDirective(located.element));
}

export function tagsOf(document: Source, files: Files): TagFilter {
  return tagFilter(readSettings(writtenOrg(document), files, new Report()), {});
}

/** Return the regions that a directive selects in one file, or an empty list if the selection fails. */
export function regionsIn(source: Source, directive: Directive): Region[] {
  return orNothing(() => partsOf(select(directive, source, new Report()).region)) ?? [];
}

/** Return every file of the project that could hold a directive, whether or not a build reads it. */
export function proseFiles(project: Project): Source[] {
  const { files } = project;
  const candidates = [...(orNothing(() => project.chosen()) ?? []), ...files.list().filter(mayHoldDirectives)];
  const sources = candidates.flatMap((file) => orNothing(() => files.read(file)) ?? []);
  return [...new Set(sources)].filter(({ text }) => !isGenerated(text));
}

export interface Pointer {
  directive: Directive;
  /**
   * If this is true, a build skips the directive, because it is disabled or is in a subtree that is not
   * published.
   */
  isUnfollowed: boolean;
}

/** Find all the directives in the project whose link names the given source. */
export function pointersTo(source: Source, project: Project): Pointer[] {
  const { files } = project;
  return proseFiles(project).flatMap((document) => {
    const tags =
      directiveElementsIn(document).length > 0 ? orNothing(() => tagsOf(document, files)) : undefined;
    return directiveElementsIn(document).flatMap((located) => {
      const directive = directiveIn(located);
      if (!directive || !orNothing(() => sourcesOf(directive, files))?.includes(source)) return [];
      return { directive, isUnfollowed: Boolean(directive.disabled || tags?.isHidden(located.section)) };
    });
  });
}
