// This module divides a file into sections and puts markers around each, for `init --mark`.

import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { fileStemOf } from '../../base/files/paths.js';
import type { InclusiveLineRange } from '../../base/files/source.js';
import { type LineEdit, offsetOfLine, type Source } from '../../base/files/source.js';
import { topLevelMarkerPairs } from '../../pipeline/modules/sections.js';
import { fileSummaryOf, guessTitleForLineRange, titleFromMarkerName } from '../../pipeline/modules/titles.js';
import { classifyLinesAsProseOrCode } from '../../syntax/code/commentary.js';
import { commentsAndStringsOf, definitionsOf } from '../../syntax/code/facts.js';
import { commentSyntaxIfCertain, languageOf } from '../../syntax/code/languages.js';
import type { MarkerPair } from '../../syntax/code/markers.js';
import { beginAndEndMarkersFor } from '../../syntax/code/markers.js';
import { linesStartingInsideForms, throwUnlessParsedToEnd } from '../../syntax/code/outline.js';
import type { Definition } from '../../syntax/code/reader.js';
import { describeDoubt } from '../../syntax/code/whole.js';
import {
  countLinesRequiredAtTop,
  directiveTextForMarkedRegion,
  NewMarkerGenerator,
  orgLinkToFile,
  quoteDirectiveValue,
} from './naming.js';
import type { GeneratedDocumentSubsection } from './parts.js';

/** A `FormGroup` is a run of top-level forms that will share one pair of markers. */
interface FormGroup extends InclusiveLineRange {
  /**
   * A group takes its title from a comment heading, a package's name or an existing marker. If it has none of
   * those, the title is undefined.
   */
  title: string | undefined;
  depth: number;
  isPackage: boolean;
  /** If the group already has markers, these are the search texts that find its begin and end markers. */
  markers?: [string, string];
}

/**
 * A `FormGrouper` divides a file's top-level forms into groups, each of which gets one pair of markers. Pass it
 * the forms, comments and headings in the order of the file.
 */
class FormGrouper {
  readonly groups: FormGroup[] = [];
  private currentGroup: FormGroup | undefined;
  private heading: FormGroup | undefined;
  /**
   * `comments` covers the comment lines read since the last form. They join the group of the next form. If no
   * form follows, they join the group of the previous form.
   */
  private comments: InclusiveLineRange | undefined;

  addComment(line: number): void {
    this.comments = { first: this.comments?.first ?? line, last: line };
  }

  dropComments(): void {
    this.comments = undefined;
  }

  addForm(first: number, last: number, packageName: string | undefined, continuesPreviousForm: boolean): void {
    if (packageName || (this.currentGroup?.isPackage && !continuesPreviousForm)) this.currentGroup = undefined;
    this.extend(this.comments?.first ?? first, last, packageName);
  }

  addHeading(title: string, depth: number): void {
    this.close();
    this.heading = this.start(title, Math.min(depth - 1, this.depth));
    this.currentGroup = this.heading;
  }

  addPair(title: string, { begin, end }: MarkerPair, markers: [string, string]): void {
    this.close();
    Object.assign(this.start(title, this.depth), { first: begin.line, last: end.line, markers });
  }

  close(): void {
    if (this.comments) this.extend(this.comments.first, this.comments.last);
    this.currentGroup = undefined;
  }

  private get depth(): number {
    return this.heading ? this.heading.depth + 1 : 0;
  }

  private start(title: string | undefined, depth: number, isPackage = false): FormGroup {
    const group = { title, depth, first: 0, last: 0, isPackage };
    this.groups.push(group);
    return group;
  }

  private extend(first: number, last: number, packageName?: string): void {
    this.currentGroup ??= this.start(packageName, this.depth, Boolean(packageName));
    this.currentGroup.first ||= first;
    this.currentGroup.last = last;
    this.comments = undefined;
  }
}

function groupsOf(source: Source): FormGroup[] {
  const getsSection = ({ role, kind, head }: Definition): boolean =>
    role === 'definition' && (kind === 'package' || /^(?:function|class|table)$/.test(head));
  const roles = classifyLinesAsProseOrCode(source);
  const hasOutline = roles.some((role) => role.kind === 'heading' && role.depth > 0);
  const packages = hasOutline ? [] : definitionsOf(source).filter(getsSection);
  const pairAt = new Map(topLevelMarkerPairs(source).map((pair) => [pair.begin.line, pair]));
  const textAt = (line: number): string => source.lines[line - 1]?.trim() ?? '';
  const roleOfLine = (line: number): string | undefined => languageOf(source).prose?.roleOfLine?.(textAt(line));
  const grouper = new FormGrouper();
  // A line such as `-*- lexical-binding: t -*-` works only at the top of the file, so no marker goes above it.
  const pinned = countLinesRequiredAtTop(source);
  const isPinnedCode = roles.slice(0, pinned).some(({ kind }) => kind === 'code');
  for (let line = isPinnedCode ? 1 : pinned + 1; line <= roles.length; line++) {
    const [role, pair, first] = [roles[line - 1], pairAt.get(line), line];
    if (pair) {
      grouper.addPair(titleFromMarkerName(pair.name), pair, [textAt(line), textAt(pair.end.line)]);
      line = pair.end.line;
    } else if (role?.kind === 'code') {
      while (linesStartingInsideForms(source).has(line + 1)) line++;
      const [start, end] = [offsetOfLine(source, first), offsetOfLine(source, line + 1)];
      const name = packages.find(({ form }) => start <= form.start && form.start < end)?.name;
      const continuesPreviousForm = roles[first - 2]?.kind === 'code' || roleOfLine(first) === 'sequel';
      grouper.addForm(first, line, name, continuesPreviousForm);
    } else if (role?.kind === 'heading' && role.depth > 0) grouper.addHeading(role.text, role.depth);
    else if (role?.kind === 'prose' || roleOfLine(line) === 'prefix') grouper.addComment(line);
    // In an Emacs Lisp library, the comments above `;;; Commentary:` are credits and a licence. Leave them
    // outside the markers, so that they stay off the page.
    else if (roleOfLine(line) === 'credits-end') grouper.dropComments();
    else if (roleOfLine(line) === 'licence') grouper.close();
  }
  grouper.close();
  return grouper.groups;
}

/**
 * Return the reason why markers cannot be inserted safely into a file, or undefined if they can. Without an
 * exact parse, a marker could land inside a form or a string.
 */
function reasonAgainstMarkers(source: Source): string | undefined {
  const { name, reader } = languageOf(source);
  if (!reader.isExact) return `there is no grammar for ${name}`;
  if (!commentSyntaxIfCertain(source)) return 'it cannot be given comments';
  throwUnlessParsedToEnd(source);
  const [doubt] = commentsAndStringsOf(source).doubts;
  return doubt && describeDoubt(source, doubt);
}

/**
 * Return the edits that insert markers between a file's top-level forms, and the subsections that show the
 * marked regions.
 */
export function planSectionMarkers(
  source: Source,
  document: string,
  report: Report,
): { edits: LineEdit[]; parts: GeneratedDocumentSubsection[] } {
  const language = languageOf(source);
  const reason = reasonAgainstMarkers(source);
  if (reason) {
    report.add(diagnosticPlaceAtLineStart(source.path), {
      code: 'partly-converted',
      message: `${source.name} gets no markers, and is shown whole: ${reason}`,
    });
    return {
      edits: [],
      parts: [{ depth: 0, directives: [`${orgLinkToFile(document, source.path)} :src ${language.name}`] }],
    };
  }
  const writer = new NewMarkerGenerator(source);
  const edits: LineEdit[] = [];
  const insert = (line: number, text: string): string => {
    edits.push({ line, count: 0, lines: [writer.commentLineFor(text)] });
    return writer.searchTextFor(text);
  };
  const groups = groupsOf(source);
  const firstTitled = groups.findIndex(({ title }) => title !== undefined);
  const parts = groups.map(
    ({ title: given, depth, first, last, markers }, index): GeneratedDocumentSubsection => {
      // Comments such as `;;; Theme` divide a file into sections. Code above the first such comment gets no
      // subheading, and is shown directly under the file's heading.
      const precedesFirstTitle = firstTitled < 0 || index < firstTitled;
      const title = precedesFirstTitle ? undefined : (given ?? guessTitleForLineRange(source, first, last));
      const showing = (directive: string): GeneratedDocumentSubsection => ({
        title,
        depth,
        directives: [directive],
      });
      // A heading with no code under it has no lines to mark.
      if (first === 0) return { title, depth, directives: [] };
      if (markers)
        return showing(directiveTextForMarkedRegion(document, source.path, language.name, ...markers));
      const name = writer.reserveName(title ?? fileSummaryOf(source) ?? fileStemOf(source.path));
      if (first === 1 && countLinesRequiredAtTop(source) > 0) {
        const end = quoteDirectiveValue(insert(last + 1, `end of ${name}`));
        return showing(`${orgLinkToFile(document, source.path)} :src ${language.name} :end ${end}`);
      }
      const words = beginAndEndMarkersFor(name);
      const [begin, end] = [insert(first, words[0]), insert(last + 1, words[1])];
      return showing(directiveTextForMarkedRegion(document, source.path, language.name, begin, end));
    },
  );
  return { edits, parts };
}
