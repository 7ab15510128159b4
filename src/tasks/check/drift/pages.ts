// Reads from an output what each directive with line numbers showed in it. The page is rendered once more with a
// placeholder for each such directive, and the output's lines in the place of a placeholder are that directive's.

import path from 'node:path';
import { diffArrays } from 'diff';
import type { Format, PublishOptions } from '../../../api.js';
import { groupBy } from '../../../base/collections/group.js';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { isGenerated } from '../../../base/files/banner.js';
import type { Files } from '../../../base/files/files.js';
import { linkPath } from '../../../base/files/paths.js';
import { edited, sourceFrom } from '../../../base/files/source.js';
import { conversionIn, overlay } from '../../../base/files/store.js';
import type { Document } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { unescapeHtml } from '../../../pipeline/render/renderer.js';
import { isShownAsCode } from '../../../pipeline/weave/present.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { escapeLink } from '../../../syntax/org/syntax.js';
import type { Publication } from '../../publish/publish.js';
import { formatsFor, isSplit, publishAsAsked } from '../../publish/publish.js';
import { hasFixedLines } from './numbers.js';

const placeholder = (index: number): string => `orgweaveplaceholder${index}x`;
const placeholderLine = /^(.*?)orgweaveplaceholder(\d+)x/;
const mostEdits = 10_000;

/** An output without its format's escapes. The format that marks code most clearly comes first. */
const unescapers: Record<Format, (text: string) => string> = {
  md: (text) => text,
  org: (text) => text.replace(/^([ \t]*),(?=,*(?:\*|#\+))/gm, '$1'),
  texi: (text) => text.replaceAll('@hashchar{}', '#').replace(/@([@{}])/g, '$1'),
  html: (text) => unescapeHtml(text.replace(/<\/?pre\b[^>]*>/g, '\n```\n').replace(/<[^>]*>/g, '')),
  // The rule above a block names its file and lines.
  txt: (text) => text.replace(/^( *)--- .*:\d+(?:-\d+)? -*$/gm, '$1---'),
};

/** Of a merge conflict, the side that came in. */
const incoming = (text: string): string => text.replace(/^<{7} .*?^={7}\n(.*?)^>{7} [^\n]*\n/gms, '$1');

const isBlank = (line: string): boolean => /^[\s>]*$/.test(line);

/** By the index of each placeholder that has unchanged lines right before and after it. */
function linesForPlaceholders(template: readonly string[], page: readonly string[]): Map<number, string[]> {
  const wanted = template.filter((line) => !isBlank(line));
  const known = new Set(wanted);
  // A run of lines that cannot match counts as one, which keeps the diff short.
  const kept = [...page.keys()]
    .filter((index) => !isBlank(page[index] ?? ''))
    .filter((index, position, all) =>
      [index, all[position - 1] ?? index].some((each) => known.has(page[each] ?? '')),
    );
  const changes =
    diffArrays(
      wanted,
      kept.map((index) => page[index] ?? ''),
      { maxEditLength: mostEdits },
    ) ?? [];
  const found = new Map<number, string[]>();
  let position = 0;
  changes.forEach(({ added, removed, count }, index) => {
    const before = changes[index - 1];
    const [, marks = '', number] =
      (added && before?.removed && before.count === 1 && placeholderLine.exec(before.value[0] ?? '')) || [];
    if (number !== undefined) {
      const lines = page.slice(kept[position], kept[position + count]).map((line) => line.slice(marks.length));
      found.set(Number(number), lines.slice(0, lines.findLastIndex((line) => line.trim()) + 1));
    }
    if (!removed) position += count;
  });
  return found;
}

export const placeOf = ({ line }: Directive): string => `${line.file}:${line.number}`;

/** One document's output. */
export class Page {
  private readonly template: string[];
  private readonly saved = new Map<Files, string | undefined>();
  private readonly read = new Map<string, Map<number, string[]>>();

  constructor(
    readonly file: string,
    private readonly format: Format,
    template: string,
    private readonly places: readonly string[],
    /** What a build would write now, unless it fails. */
    readonly fresh: string | undefined,
  ) {
    this.template = unescapers[format](template).split('\n');
  }

  /** The output as a store has it, ignored by git or not, if orgweave wrote it. */
  savedIn(files: Files): string | undefined {
    const read = (): string | undefined => {
      const real = files.confine(this.file);
      const bytes = files.peek(real);
      return bytes && sourceFrom(bytes, real, files.name(real), conversionIn(files.store, real)?.encoding).text;
    };
    if (!this.saved.has(files)) this.saved.set(files, orNothing(read, anyFailure));
    const text = this.saved.get(files);
    return text !== undefined && isGenerated(text) ? text : undefined;
  }

  /** What the directive shows in one version of the output, if that can be told. */
  shownBy(directive: Directive, output: string | undefined): string | undefined {
    if (output === undefined) return undefined;
    if (!this.read.has(output)) {
      this.read.set(
        output,
        linesForPlaceholders(this.template, unescapers[this.format](incoming(output)).split('\n')),
      );
    }
    return this.read
      .get(output)
      ?.get(this.places.indexOf(placeOf(directive)))
      ?.join('\n');
  }
}

/** The project with each of these directives showing its placeholder. */
function withPlaceholders(project: Project, directives: readonly Directive[]): Project {
  const { files } = project;
  const list = path.join(files.root, '.orgweave-placeholders');
  const pending = new Map<string, Buffer>([
    [list, Buffer.from(directives.map((_, index) => `${placeholder(index)}\n`).join(''))],
  ]);
  for (const [holder, own] of groupBy(directives.entries(), ([, { line }]) => line.file)) {
    const source = files.read(holder);
    const edits = own.map(([index, directive]) => {
      const { line, block, rest } = directive;
      const marks = source.lines[line.number - 1]?.split('#+', 1)[0];
      const shown = showsCode(directive)
        ? ` :src ${block?.language ?? 'text'}${rest ? ` :rest "${rest}"` : ''}`
        : '';
      const text = `${marks}#+transclude: [[${escapeLink(linkPath(holder, list))}]] :lines ${index + 1}${shown}`;
      return { line: line.number, count: 1, lines: [text] };
    });
    const bytes = orNothing(() => edited(source, edits));
    if (bytes) pending.set(holder, bytes);
  }
  const store = overlay(files.store, pending);
  return project.over({ ...store, isIgnored: (file) => file !== list && store.isIgnored(file) });
}

export const showsCode = (directive: Directive): boolean =>
  !directive.prose && isShownAsCode(directive, '', false);

/** By the place of each directive with line numbers. Empty, at no cost, where there is none. */
export async function pagesOf(
  project: Project,
  { chosen, products }: Pick<Publication, 'chosen' | 'products'>,
  options: PublishOptions,
): Promise<Map<string, Page>> {
  const numberedIn = ({ woven }: Document): Directive[] =>
    woven.references.map(({ directive }) => directive).filter((each) => hasFixedLines(each) && !each.index);
  const numbered = new Map(chosen.flatMap(numberedIn).map((directive) => [placeOf(directive), directive]));
  const pages = new Map<string, Page>();
  if (numbered.size === 0 || !project.repository) return pages;

  const formats = (Object.keys(unescapers) as Format[]).filter((each) =>
    formatsFor(options, project).includes(each),
  );
  // A chapter's file changes with its heading, so a split site cannot tell what a directive showed.
  if (isSplit(options, project)) return pages;
  const paths = chosen.filter((each) => numberedIn(each).length > 0).map((each) => each.path);
  const templates = await publishAsAsked(withPlaceholders(project, [...numbered.values()]), paths, {
    ...options,
    split: false,
    formats: formats.slice(0, 1),
  });
  for (const { path: file, bytes, format, document } of templates.products) {
    const original = chosen.find((each) => each.path === document?.path);
    if (!format || !original) continue;
    const fresh = products.find((each) => each.path === file)?.bytes.toString();
    const page = new Page(file, format, bytes.toString(), [...numbered.keys()], fresh);
    for (const directive of numberedIn(original)) pages.set(placeOf(directive), page);
  }
  return pages;
}
