// Finds directives, in one file or in a whole project.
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

/** Also in a quote, a list item or a block's comment of Markdown. */
const mayBeDirective = /^[ \t\d.)>*+-]*(?:<!--[ \t]*)?#\+(?:transclude|include):/im;

export function mayHoldDirectives(file: string): boolean {
  return isProse(file) || languageOf({ path: file, lines: [] }).name === 'text';
}

/** Whether to check a file that no setting lists as a document: it must have a directive. */
export function isDocument(file: string, text: string): boolean {
  return mayHoldDirectives(file) && mayBeDirective.test(text) && !isGenerated(text);
}

const locatedIn = perSource((source): Located[] =>
  mayBeDirective.test(source.text)
    ? (orNothing(() => writtenOrg(source))?.elements.filter(({ element }) => isDirective(element)) ?? [])
    : [],
);

/** The directive on the cursor's line, however little of it has been typed. */
export function locatedAt({ source, line }: Cursor): Located | undefined {
  return locatedIn(source).find(({ element }) => element.line.number === line);
}

export function directiveIn(located: Located | undefined): Directive | undefined {
  return located && orNothing(() => parseDirective(located.element));
}

export function tagsOf(document: Source, files: Files): TagFilter {
  return tagFilter(readSettings(writtenOrg(document), files, new Report()), {});
}

/** The ranges that a directive chooses in one file; none where it fails. */
export function regionsIn(source: Source, directive: Directive): Region[] {
  return orNothing(() => partsOf(select(directive, source, new Report()).region)) ?? [];
}

/** Every file of the project that could hold a directive, whether or not a build gets to it. */
export function proseFiles(project: Project): Source[] {
  const { files } = project;
  const candidates = [...(orNothing(() => project.chosen()) ?? []), ...files.list().filter(mayHoldDirectives)];
  const sources = candidates.flatMap((file) => orNothing(() => files.read(file)) ?? []);
  return [...new Set(sources)].filter(({ text }) => !isGenerated(text));
}

export interface Pointer {
  directive: Directive;
  /** Whether it is switched off, or stands in a subtree that is not published. */
  isUnfollowed: boolean;
}

/** The directives of the whole project whose link names the source. */
export function pointersTo(source: Source, project: Project): Pointer[] {
  const { files } = project;
  return proseFiles(project).flatMap((document) => {
    const tags = locatedIn(document).length > 0 ? orNothing(() => tagsOf(document, files)) : undefined;
    return locatedIn(document).flatMap((located) => {
      const directive = directiveIn(located);
      if (!directive || !orNothing(() => sourcesOf(directive, files))?.includes(source)) return [];
      return { directive, isUnfollowed: Boolean(directive.disabled || tags?.isHidden(located.section)) };
    });
  });
}
