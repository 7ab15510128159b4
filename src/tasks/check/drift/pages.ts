// Reads from an output what each directive with line numbers showed in it. The page is rendered once more with a
// placeholder for each such directive, and the output's lines in the place of a placeholder are that directive's.

import path from 'node:path';
import { diffArrays } from 'diff';
import type { Format, PublishOptions } from '../../../api.js';
import { groupBy } from '../../../base/collections/group.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { linkPath } from '../../../base/files/paths.js';
import { edited } from '../../../base/files/source.js';
import { overlay } from '../../../base/files/store.js';
import type { Document } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { unescapeHtml } from '../../../pipeline/render/renderer.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { renewsItself } from '../../../syntax/markdown/keywords.js';
import { escapeLink } from '../../../syntax/org/syntax.js';
import type { Product } from '../../publish/product.js';
import type { Publication } from '../../publish/publish.js';
import { publishAsAsked } from '../../publish/publish.js';
import type { Base } from '../base.js';
import { hasFixedLines } from './numbers.js';
import { incoming, type Page, showsCode } from './page.js';
import { PageOfBlocks } from './page-of-blocks.js';
import { savedOutput, textsOf, type Witness, witnessFor } from './witness.js';

const placeholder = (index: number): string => `orgweaveplaceholder${index}x`;
const placeholderLine = /^(.*?)orgweaveplaceholder(\d+)x/;
const mostEdits = 10_000;

/** An output without its format's escapes. */
const unescapers: Record<Format, (text: string) => string> = {
  md: (text) => text,
  org: (text) => text.replace(/^([ \t]*),(?=,*(?:\*|#\+))/gm, '$1'),
  texi: (text) => text.replaceAll('@hashchar{}', '#').replace(/@([@{}])/g, '$1'),
  html: (text) => unescapeHtml(text.replace(/<\/?pre\b[^>]*>/g, '\n```\n').replace(/<[^>]*>/g, '')),
  // The rule above a block names its file and lines.
  txt: (text) => text.replace(/^( *)--- .*:\d+(?:-\d+)? -*$/gm, '$1---'),
};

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

/** The pages of a split site count as one text. */
const joined = (texts: ReadonlyMap<string, string>): string | undefined =>
  texts.size === 0 ? undefined : [...texts.values()].join('\n');

function textAmong(products: readonly Product[], witness: Witness): string | undefined {
  const byPath = new Map(products.map((product) => [product.path, product.bytes]));
  return joined(textsOf(witness, (file) => byPath.get(file)?.toString()));
}

/** An output that is a file of its own. */
class RenderedPage implements Page {
  readonly file: string;
  private readonly template: string[];
  private readonly saved = new Map<Files, Map<string, string>>();
  private readonly read = new Map<string, Map<number, string[]>>();

  constructor(
    private readonly witness: Witness,
    template: string,
    private readonly places: readonly string[],
    readonly fresh: string | undefined,
  ) {
    this.file = witness.isSplit ? path.dirname(witness.file) : witness.file;
    this.template = unescapers[witness.format](template).split('\n');
  }

  savedIn(files: Files): string | undefined {
    return joined(this.textsIn(files));
  }

  filesIn(files: Files): string[] {
    return [...this.textsIn(files).keys()];
  }

  private textsIn(files: Files): Map<string, string> {
    const texts = this.saved.get(files) ?? textsOf(this.witness, (file) => savedOutput(files, file));
    this.saved.set(files, texts);
    return texts;
  }

  shownBy(directive: Directive, output: string | undefined): string | undefined {
    if (output === undefined) return undefined;
    if (!this.read.has(output)) {
      this.read.set(
        output,
        linesForPlaceholders(this.template, unescapers[this.witness.format](incoming(output)).split('\n')),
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
      const marks = source.lines[line.number - 1]?.split('#+', 1)[0] ?? '';
      const shown = showsCode(directive)
        ? ` :src ${block?.language ?? 'text'}${rest ? ` :rest "${rest}"` : ''}`
        : '';
      const text = `${marks}#+transclude: [[${escapeLink(linkPath(holder, list))}]] :lines ${index + 1}${shown}`;
      return { line: line.number, count: 1, lines: [marks.includes('<!--') ? `${text} -->` : text] };
    });
    const bytes = orNothing(() => edited(source, edits));
    if (bytes) pending.set(holder, bytes);
  }
  const store = overlay(files.store, pending);
  return project.over({ ...store, isIgnored: (file) => file !== list && store.isIgnored(file) });
}

/** By the place of each directive with line numbers. Empty, at no cost, where there is none. */
export async function pagesOf(
  project: Project,
  { documents, chosen, products }: Publication,
  options: PublishOptions,
  base: Base,
): Promise<Map<string, Page>> {
  const numberedIn = ({ woven }: Document): Directive[] =>
    woven.references.map(({ directive }) => directive).filter((each) => hasFixedLines(each) && !each.index);
  const numbered = new Map(chosen.flatMap(numberedIn).map((directive) => [placeOf(directive), directive]));
  const pages = new Map<string, Page>();
  if (numbered.size === 0 || !base.history) return pages;

  const withNumbers = chosen.filter((document) => numberedIn(document).length > 0);
  const inPlace = withNumbers.filter(({ path: file }) => renewsItself(project.files.read(file)));
  for (const document of inPlace) {
    const source = project.files.read(document.path);
    const page = new PageOfBlocks(
      source,
      products.find((each) => each.document === document)?.renewal?.after.text,
    );
    // A directive in a file that a block shows has no block of its own, so its commit's sources answer for it.
    for (const directive of numberedIn(document).filter(({ line }) => line.file === source.path))
      pages.set(placeOf(directive), page);
  }
  const witnessed = withNumbers
    .filter((document) => !inPlace.includes(document))
    .map((document) => ({ document, witness: witnessFor(document, documents, project, options, base) }));
  const withNumbersHidden = withPlaceholders(project, [...numbered.values()]);
  for (const [first, ...others] of groupBy(witnessed, ({ witness }) =>
    JSON.stringify(witness.options),
  ).values()) {
    if (!first) continue;
    const group = [first, ...others];
    const paths = group.map(({ document }) => document.path);
    const { options: building, file } = first.witness;
    const templates = await publishAsAsked(withNumbersHidden, paths, building);
    const isBuilt = project.report.failed || products.some((product) => product.path === file);
    const fresh = isBuilt
      ? products
      : (await publishAsAsked(project.over(project.files.store), paths, building)).products;
    for (const { document, witness } of group) {
      const template = textAmong(templates.products, witness);
      if (template === undefined) continue;
      const page = new RenderedPage(witness, template, [...numbered.keys()], textAmong(fresh, witness));
      for (const directive of numberedIn(document)) pages.set(placeOf(directive), page);
    }
  }
  return pages;
}
