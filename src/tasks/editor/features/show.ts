// This module implements the code action "Show this in config.org", which puts markers around the selected code
// and adds a directive for them to the document.

import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { isMarkdownFile } from '../../../base/files/paths.js';
import type { InclusiveLineRange } from '../../../base/files/source.js';
import { offsetOfLine, type Source, sourceLineAt } from '../../../base/files/source.js';
import { parseDocumentWithoutWeaving } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { indexAfterLastPublishedSection } from '../../../pipeline/weave/fragment.js';
import type { DirectiveWithSelections } from '../../../pipeline/weave/woven.js';
import { definitionsOf, formsOf } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import {
  beginAndEndMarkersFor,
  type MarkerPair,
  markerIndexOf,
  markerPairsIn,
} from '../../../syntax/code/markers.js';
import {
  isContinuationLine,
  linesStartingInsideForms,
  shortLabelOfForm,
  whichLinesHaveCode,
} from '../../../syntax/code/outline.js';
import { flattenForms } from '../../../syntax/code/reader.js';
import { findDoubtAffectingForm } from '../../../syntax/code/whole.js';
import { blockEndComment } from '../../../syntax/markdown/blocks.js';
import { isItsOwnOutput } from '../../../syntax/markdown/keywords.js';
import {
  countLinesRequiredAtTop,
  directiveTextForMarkedRegion,
  NewMarkerGenerator,
  orgLinkToFile,
} from '../../adopt/naming.js';
import { quoteValueIfNeeded } from '../completion/links.js';
import {
  type EditorCodeAction,
  type EditorCursor,
  insertLinesAfter,
  insertLinesBefore,
  type TextReplacement,
} from '../cursor.js';
import { tagFilterOfDocument } from '../directives.js';
import { endPropertyValueOfMarker, linkSearchStringForMarker, markerPairOnLine } from '../markers.js';

/**
 * Check whether it is unsafe to insert a marker comment above a line. It is unsafe inside a form, a string or a
 * continued line. It is also unsafe between a prefix such as `;;;###autoload` and its form.
 */
function isJoinedToLineAbove(source: Source, line: number): boolean {
  const above = source.lines[line - 2] ?? '';
  const { prose } = languageOf(source);
  const isContinuation = prose?.roleOfLine?.(above) === 'prefix' || isContinuationLine(source, line);
  return line <= source.lines.length && (isContinuation || linesStartingInsideForms(source).has(line));
}

/**
 * Expand a selection to the whole top-level forms that it touches. Return undefined if it touches no form, or
 * if the reader is unsure where the forms end.
 */
function expandToWholeForms(source: Source, selected: InclusiveLineRange): InclusiveLineRange | undefined {
  let { first, last } = selected;
  first = Math.max(first, countLinesRequiredAtTop(source) + 1);
  const isBlankOrMarker = (line: number): boolean =>
    !linesStartingInsideForms(source).has(line) &&
    (!source.lines[line - 1]?.trim() || markerIndexOf(source).byLine.has(line));
  while (first <= last && isBlankOrMarker(first)) first++;
  while (first <= last && isBlankOrMarker(last)) last--;
  if (first > last) return undefined;
  while (isJoinedToLineAbove(source, first)) first--;
  while (isJoinedToLineAbove(source, last + 1)) last++;
  const hasCode = whichLinesHaveCode(source)
    .slice(first - 1, last)
    .includes(true);
  const span = { start: offsetOfLine(source, first), end: offsetOfLine(source, last + 1) - 1 };
  return hasCode && !findDoubtAffectingForm(source, span) ? { first, last } : undefined;
}

/**
 * Find an existing marker pair that encloses exactly the selected forms. If no form is selected, return the
 * pair that has a marker on the first selected line.
 */
function pairAround(
  source: Source,
  selected: InclusiveLineRange,
  forms: InclusiveLineRange | undefined,
): MarkerPair | undefined {
  if (!forms) return markerPairOnLine(source, selected.first);
  const isBlank = (from: number, to: number): boolean =>
    source.lines.slice(from, to - 1).every((each) => !each.trim());
  return markerPairsIn(markerIndexOf(source)).find(
    ({ begin, end }) =>
      begin.line < forms.first &&
      forms.last < end.line &&
      isBlank(begin.line, forms.first) &&
      isBlank(forms.last, end.line),
  );
}

/**
 * Suggest a marker name for some code. Prefer the name that the code defines. Otherwise use the code's first
 * word, or its second word in Lisp: `(add-hook 'prog-mode-hook …)` gives `prog-mode-hook`.
 */
function suggestMarkerName(source: Source, { first }: InclusiveLineRange): string {
  const start = offsetOfLine(source, first);
  const form = flattenForms(formsOf(source)).find((each) => each.start >= start);
  if (!form) return '';
  const defined = undefinedOnExpectedError(() => definitionsOf(source))?.find(
    (each) => each.form.start === form.start,
  );
  const words = shortLabelOfForm(source, form).match(/\p{L}[\p{L}\p{N}_/.-]*/gu) ?? [];
  return defined?.name ?? words.slice(0, languageOf(source).expressions ? 2 : 1).at(-1) ?? '';
}

/**
 * A `MarkerPlan` holds the marker lines to insert, and builds the directive that shows the code between the
 * markers.
 */
interface MarkerPlan {
  markers: TextReplacement[];
  directiveFor(document: string): string;
}

function planForExistingPair(source: Source, pair: MarkerPair): MarkerPlan {
  const [begin, end] = [linkSearchStringForMarker(source, pair.begin), endPropertyValueOfMarker(source, pair)];
  return {
    markers: [],
    directiveFor: (document) =>
      begin && end
        ? directiveTextForMarkedRegion(document, source.path, languageOf(source).name, begin, end)
        : `${orgLinkToFile(document, source.path)} :region ${quoteValueIfNeeded(pair.name)}`,
  };
}

function planForNewMarkers(source: Source, forms: InclusiveLineRange): MarkerPlan | undefined {
  const writer = new NewMarkerGenerator(source);
  if (!writer.canInsertBefore(forms.first) || !writer.canInsertBefore(forms.last + 1)) return undefined;
  const name = writer.reserveName(suggestMarkerName(source, forms));
  const [begin, end] = beginAndEndMarkersFor(name);
  return {
    markers: [
      insertLinesBefore(sourceLineAt(source, forms.first), [writer.commentLineFor(begin)]),
      insertLinesAfter(sourceLineAt(source, forms.last), [writer.commentLineFor(end)]),
    ],
    directiveFor: (document) =>
      directiveTextForMarkedRegion(
        document,
        source.path,
        languageOf(source).name,
        writer.searchTextFor(begin),
        writer.searchTextFor(end),
      ),
  };
}

/**
 * Return the edit that adds a directive at the end of the published part of a document, for example before a
 * final `:noexport:` subtree.
 */
function appendDirective(document: Source, text: string, { files }: Project): TextReplacement {
  const { sections } = parseDocumentWithoutWeaving(document);
  const hidden = isMarkdownFile(document.path)
    ? undefined
    : sections[indexAfterLastPublishedSection(sections, tagFilterOfDocument(document, files))];
  const end = hidden ? hidden.line.number - 1 : document.lines.length;
  const last = document.lines.slice(0, end).findLastIndex((line) => line.trim()) + 1;
  // It takes two blank lines to end an Org footnote definition.
  const isInFootnote =
    sections.findLast(({ start }) => start < last)?.elements.at(-1)?.type === 'footnote-definition';
  const gap = isInFootnote ? ['', ''] : [''];
  const lines = isItsOwnOutput(document) ? [`<!-- ${text} -->`, blockEndComment] : [text];
  return last > 0
    ? insertLinesAfter(sourceLineAt(document, last), [...gap, ...lines])
    : insertLinesBefore(sourceLineAt(document, 1), lines);
}

/** Return a "Show this in …" action for each document that does not already show exactly the selected lines. */
export function codeActionsToTranscludeSelection(
  { project, source, line }: EditorCursor,
  lastLine: number,
  documents: readonly string[],
  references: readonly DirectiveWithSelections[],
  unusedMarker: Diagnostic | undefined,
): EditorCodeAction[] {
  if (documents.length === 0) return [];
  const selected = { first: line, last: Math.min(lastLine, source.lines.length) };
  const forms = expandToWholeForms(source, selected);
  const pair = pairAround(source, selected, forms);
  const plan = pair ? planForExistingPair(source, pair) : forms && planForNewMarkers(source, forms);
  if (!plan) return [];
  const showsPair = (document: string): boolean =>
    references.some(
      ({ directive, selections }) =>
        directive.line.file === document &&
        selections.some(
          ({ origin, region }) => region.source.path === source.path && origin === pair?.begin.line,
        ),
    );
  return documents
    .filter((file) => !showsPair(file))
    .flatMap((file) => undefinedOnExpectedError(() => project.files.read(file)) ?? [])
    .map((document) => ({
      title: `Show this in ${document.name}`,
      fixedDiagnostic: pair && unusedMarker,
      changes: [
        ...plan.markers,
        appendDirective(document, `#+transclude: ${plan.directiveFor(document.path)}`, project),
      ],
    }));
}
