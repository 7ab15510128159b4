import { type Edit, offsetOfLine, type Source } from '../../base/files/source.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { definitionsOf } from '../../syntax/code/definitions.js';
import { languageOf } from '../../syntax/code/languages.js';
import { linesInForms } from '../../syntax/code/lines.js';
import type { Pair } from '../../syntax/code/markers.js';
import { betweenMarkers, linkTo, MarkerWriter } from './naming.js';
import { cuts, type Part, titleOf } from './sections.js';

/** Top-level forms that will share a pair of markers. */
interface Group {
  title: string;
  depth: number;
  first: number;
  last: number;
  isPackage: boolean;
  /** The search texts of markers that it already has. */
  markers?: [string, string];
}

/** Cuts a file into groups, from the top down. */
class Grouper {
  readonly groups: Group[] = [];
  private open: Group | undefined;
  private heading: Group | undefined;
  /** Comments since the last form. They go with the next form, or if none comes, with the last. */
  private comments: { first: number; last: number } | undefined;

  addComment(line: number): void {
    this.comments = { first: this.comments?.first ?? line, last: line };
  }

  dropComments(): void {
    this.comments = undefined;
  }

  addForm(first: number, last: number, packageName: string | undefined, followsCode: boolean): void {
    if (packageName || (this.open?.isPackage && !followsCode)) this.open = undefined;
    this.extend(this.comments?.first ?? first, last, packageName);
  }

  addHeading(title: string, depth: number): void {
    this.close();
    this.heading = this.start(title, Math.min(depth - 1, this.depth));
    this.open = this.heading;
  }

  addPair(title: string, { begin, end }: Pair, markers: [string, string]): void {
    this.close();
    Object.assign(this.start(title, this.depth), { first: begin.line, last: end.line, markers });
  }

  close(): void {
    if (this.comments) this.extend(this.comments.first, this.comments.last);
    this.open = undefined;
  }

  private get depth(): number {
    return this.heading ? this.heading.depth + 1 : 0;
  }

  private start(title: string, depth: number, isPackage = false): Group {
    const group = { title, depth, first: 0, last: 0, isPackage };
    this.groups.push(group);
    return group;
  }

  private extend(first: number, last: number, packageName?: string): void {
    this.open ??= this.start(
      packageName ?? (this.groups.length === 0 ? 'Basics' : 'More'),
      this.depth,
      Boolean(packageName),
    );
    this.open.first ||= first;
    this.open.last = last;
    this.comments = undefined;
  }
}

function groupsOf(source: Source): Group[] {
  const roles = rolesOf(source);
  const hasOutline = roles.some((role) => role.kind === 'heading' && role.depth > 0);
  const packages = hasOutline ? [] : definitionsOf(source).filter(({ role }) => role === 'package');
  const pairAt = new Map(cuts(source).map((pair) => [pair.begin.line, pair]));
  const textAt = (line: number): string => source.lines[line - 1]?.trim() ?? '';
  const grouper = new Grouper();
  // A cookie works only at the top, so no marker goes above one.
  const pinned =
    source.lines
      .slice(0, 2)
      .findLastIndex((text, index) => /-\*-|^#!/.test(text) && !linesInForms(source).has(index + 2)) + 1;
  for (let line = pinned + 1; line <= roles.length; line++) {
    const [role, pair, first] = [roles[line - 1], pairAt.get(line), line];
    if (pair) {
      grouper.addPair(titleOf(pair.name), pair, [textAt(line), textAt(pair.end.line)]);
      line = pair.end.line;
    } else if (role?.kind === 'code') {
      while (linesInForms(source).has(line + 1)) line++;
      const [start, end] = [offsetOfLine(source, first), offsetOfLine(source, line + 1)];
      const name = packages.find(({ form }) => start <= form.start && form.start < end)?.name;
      grouper.addForm(first, line, name, roles[first - 2]?.kind === 'code');
    } else if (role?.kind === 'heading' && role.depth > 0) grouper.addHeading(role.text, role.depth);
    else if (role?.kind === 'prose' || textAt(line).startsWith(';;;###')) grouper.addComment(line);
    // What stands before a library's commentary is its credits and its licence.
    else if (textAt(line) === ';;; Commentary:') grouper.dropComments();
  }
  grouper.close();
  return grouper.groups;
}

/** Marker lines for a Lisp file, between its top-level forms, and the sections that show them. */
export function mark(source: Source, document: string): { edits: Edit[]; parts: Part[] } {
  const language = languageOf(source);
  if (!language.lisp) {
    return {
      edits: [],
      parts: [{ depth: 0, directives: [`${linkTo(document, source.path)} :src ${language.name}`] }],
    };
  }
  const writer = new MarkerWriter(source);
  const edits: Edit[] = [];
  const parts = groupsOf(source).map(({ title, depth, first, last, markers }): Part => {
    if (first === 0) return { title, depth, directives: [] };
    if (markers) {
      return { title, depth, directives: [betweenMarkers(document, source.path, language.name, ...markers)] };
    }
    const name = writer.name(title);
    const [begin, end] = [`${name}_begin`, `${name}_end`];
    edits.push(
      { line: first, count: 0, lines: [writer.line(begin)] },
      { line: last + 1, count: 0, lines: [writer.line(end)] },
    );
    return {
      title,
      depth,
      directives: [
        betweenMarkers(document, source.path, language.name, writer.search(begin), writer.search(end)),
      ],
    };
  });
  return { edits, parts };
}
