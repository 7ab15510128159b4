// This module finds directives for the editor, in one file or in a whole project.
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';

import { Report } from '../../base/diagnostics/report.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { isOrgOrMarkdownFile } from '../../base/files/paths.js';
import { memoizePerSource, type Region, type Source } from '../../base/files/source.js';
import { parseDocumentWithoutWeaving } from '../../pipeline/project/documents.js';
import type { Project } from '../../pipeline/project/project.js';
import { selectFromSource } from '../../pipeline/select/select.js';
import { splitExcerptIntoRegions } from '../../pipeline/select/selection.js';
import { readLinkedSources } from '../../pipeline/select/sources.js';
import { languageOf } from '../../syntax/code/languages.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import type { ElementWithAncestors } from '../../syntax/org/elements.js';
import { readOrgSettings } from '../../syntax/org/settings.js';
import { createTagFilter, type TagFilter } from '../../syntax/org/tags.js';
import type { EditorCursor } from './cursor.js';

/**
 * This pattern is a quick test for a directive line. It also matches inside a Markdown quote, list item or HTML
 * comment.
 */
const mayBeDirective = /^[ \t\d.)>*+-]*(?:<!--[ \t]*)?#\+(?:transclude|include):/im;

export function mayHoldDirectives(file: string): boolean {
  return isOrgOrMarkdownFile(file) || languageOf({ path: file, lines: [] }).name === 'text';
}

/**
 * Decide whether to check a file as a document even though no setting lists it. The file must contain a
 * directive, and must not be generated.
 */
export function looksLikeDocument(file: string, text: string): boolean {
  return mayHoldDirectives(file) && mayBeDirective.test(text) && !hasOrgweaveBanner(text);
}

const directiveElementsIn = memoizePerSource((source): ElementWithAncestors[] =>
  mayBeDirective.test(source.text)
    ? (undefinedOnExpectedError(() => parseDocumentWithoutWeaving(source))?.elements.filter(({ element }) =>
        isDirective(element),
      ) ?? [])
    : [],
);

/** Return the Org element of the directive on the cursor's line, even if the directive is only partly typed. */
export function directiveElementAt({ source, line }: EditorCursor): ElementWithAncestors | undefined {
  return directiveElementsIn(source).find(({ element }) => element.line.number === line);
}

export function tryParseDirective(located: ElementWithAncestors | undefined): Directive | undefined {
  return located && undefinedOnExpectedError(() => parseDirective(located.element));
}

export function tagFilterOfDocument(document: Source, files: Files): TagFilter {
  return createTagFilter(readOrgSettings(parseDocumentWithoutWeaving(document), files, new Report()), {});
}

/** Return the regions that a directive selects in one file, or an empty list if the selection fails. */
export function regionsSelectedBy(source: Source, directive: Directive): Region[] {
  return (
    undefinedOnExpectedError(() =>
      splitExcerptIntoRegions(selectFromSource(directive, source, new Report()).region),
    ) ?? []
  );
}

/** Return every file of the project that could hold a directive, whether or not a build reads it. */
export function listPossibleDocuments(project: Project): Source[] {
  const { files } = project;
  const candidates = [
    ...(undefinedOnExpectedError(() => project.chosenDocuments()) ?? []),
    ...files.list().filter(mayHoldDirectives),
  ];
  const sources = candidates.flatMap((file) => undefinedOnExpectedError(() => files.read(file)) ?? []);
  return [...new Set(sources)].filter(({ text }) => !hasOrgweaveBanner(text));
}

export interface DirectiveLinkingToSource {
  directive: Directive;
  /**
   * `isUnfollowed` is true if a build skips the directive, because the directive is disabled or is in a subtree
   * that is not published.
   */
  isUnfollowed: boolean;
}

/** Find all the directives in the project whose link names the given source. */
export function findDirectivesLinkingTo(source: Source, project: Project): DirectiveLinkingToSource[] {
  const { files } = project;
  return listPossibleDocuments(project).flatMap((document) => {
    const tags =
      directiveElementsIn(document).length > 0
        ? undefinedOnExpectedError(() => tagFilterOfDocument(document, files))
        : undefined;
    return directiveElementsIn(document).flatMap((located) => {
      const directive = tryParseDirective(located);
      if (!directive || !undefinedOnExpectedError(() => readLinkedSources(directive, files))?.includes(source))
        return [];
      return { directive, isUnfollowed: Boolean(directive.disabled || tags?.isHidden(located.section)) };
    });
  });
}
