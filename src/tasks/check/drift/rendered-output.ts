// This module finds which lines of an output came from which directive. It renders the document again, with a
// placeholder in place of each directive that has line numbers. A diff with the real output then shows which
// lines correspond to each placeholder.

import path from 'node:path';
import { diffArrays } from 'diff';
import type { Format, PublishOptions } from '../../../api.js';
import { groupBy } from '../../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { relativeLinkPath } from '../../../base/files/paths.js';
import { applyLineEdits } from '../../../base/files/source.js';
import { storeWithPendingWrites } from '../../../base/files/store.js';
import type { ExportedDocument } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { unescapeHtml } from '../../../pipeline/render/renderer.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import { isItsOwnOutput } from '../../../syntax/markdown/keywords.js';
import { escapeOrgLinkTarget } from '../../../syntax/org/syntax.js';
import type { FileToWriteOrRemove } from '../../publish/product.js';
import type { InMemoryBuild } from '../../publish/publish.js';
import { renderRequestedOutputsInMemory } from '../../publish/publish.js';
import type { BaseRevisions } from '../base.js';
import { MarkdownBlockOutputExtractor } from './in-place-output.js';
import { hasHardCodedLineNumbers } from './numbers.js';
import {
  type DirectiveOutputExtractor,
  directiveLocationKey,
  directiveShowsCode,
  resolveConflictsAsTheirs,
} from './output-reader.js';
import {
  type BaselineOutputFile,
  chooseBaselineOutputFile,
  readGeneratedOutputFile,
  readOutputPages,
} from './reference-output.js';

const placeholder = (index: number): string => `orgweaveplaceholder${index}x`;
const placeholderLine = /^(.*?)orgweaveplaceholder(\d+)x/;
const maxDiffEdits = 10_000;

/** These functions undo each format's escaping, so that an output's text can be compared with a source. */
const unescapers: Record<Format, (text: string) => string> = {
  md: (text) => text,
  org: (text) => text.replace(/^([ \t]*),(?=,*(?:\*|#\+))/gm, '$1'),
  texi: (text) => text.replaceAll('@hashchar{}', '#').replace(/@([@{}])/g, '$1'),
  html: (text) => unescapeHtml(text.replace(/<\/?pre\b[^>]*>/g, '\n```\n').replace(/<[^>]*>/g, '')),
  // In plain-text output, the divider above a code block shows the block's line numbers. Strip them, so that
  // new numbers alone do not count as a difference.
  txt: (text) => text.replace(/^( *)--- .*:\d+(?:-\d+)? -*$/gm, '$1---'),
};

const isBlank = (line: string): boolean => /^[\s>]*$/.test(line);

/**
 * The template is the output with a placeholder in place of each directive. Diff it with the real output, and
 * return the real lines for each placeholder. If a line next to a placeholder has changed too, the boundary is
 * unclear, so skip that placeholder.
 */
function linesForPlaceholders(template: readonly string[], page: readonly string[]): Map<number, string[]> {
  const wanted = template.filter((line) => !isBlank(line));
  const known = new Set(wanted);
  // Make the diff faster by shortening the real output. Where several lines in a row are missing from the
  // template, keep only the first.
  const kept = [...page.keys()]
    .filter((index) => !isBlank(page[index] ?? ''))
    .filter((index, position, all) =>
      [index, all[position - 1] ?? index].some((each) => known.has(page[each] ?? '')),
    );
  const changes =
    diffArrays(
      wanted,
      kept.map((index) => page[index] ?? ''),
      { maxEditLength: maxDiffEdits },
    ) ?? [];
  const found = new Map<number, string[]>();
  let position = 0;
  changes.forEach(({ added, removed, count }, index) => {
    const before = changes[index - 1];
    const [, prefix = '', number] =
      (added && before?.removed && before.count === 1 && placeholderLine.exec(before.value[0] ?? '')) || [];
    if (number !== undefined) {
      const lines = page.slice(kept[position], kept[position + count]).map((line) => line.slice(prefix.length));
      found.set(Number(number), lines.slice(0, lines.findLastIndex((line) => line.trim()) + 1));
    }
    if (!removed) position += count;
  });
  return found;
}

/** A site built with `--split` has several pages. Join them, so that they can be compared as one text. */
const joinPages = (texts: ReadonlyMap<string, string>): string | undefined =>
  texts.size === 0 ? undefined : [...texts.values()].join('\n');

function textAmong(
  products: readonly FileToWriteOrRemove[],
  reference: BaselineOutputFile,
): string | undefined {
  const byPath = new Map(products.map((product) => [product.path, product.bytes]));
  return joinPages(readOutputPages(reference, (file) => byPath.get(file)?.toString()));
}

/** A `RenderedOutputReader` reads an output that is separate from its document, such as a generated README. */
class RenderedOutputReader implements DirectiveOutputExtractor {
  readonly file: string;
  private readonly template: string[];
  private readonly saved = new Map<Files, Map<string, string>>();
  private readonly read = new Map<string, Map<number, string[]>>();

  constructor(
    private readonly reference: BaselineOutputFile,
    template: string,
    private readonly places: readonly string[],
    readonly fresh: string | undefined,
  ) {
    this.file = reference.isSplit ? path.dirname(reference.file) : reference.file;
    this.template = unescapers[reference.format](template).split('\n');
  }

  savedIn(files: Files): string | undefined {
    return joinPages(this.textsIn(files));
  }

  filesIn(files: Files): string[] {
    return [...this.textsIn(files).keys()];
  }

  private textsIn(files: Files): Map<string, string> {
    const texts =
      this.saved.get(files) ?? readOutputPages(this.reference, (file) => readGeneratedOutputFile(files, file));
    this.saved.set(files, texts);
    return texts;
  }

  shownBy(directive: Directive, output: string | undefined): string | undefined {
    if (output === undefined) return undefined;
    if (!this.read.has(output)) {
      this.read.set(
        output,
        linesForPlaceholders(
          this.template,
          unescapers[this.reference.format](resolveConflictsAsTheirs(output)).split('\n'),
        ),
      );
    }
    return this.read
      .get(output)
      ?.get(this.places.indexOf(directiveLocationKey(directive)))
      ?.join('\n');
  }
}

/**
 * Return a copy of the project in which each of the given directives shows a unique placeholder word instead of
 * its real content.
 */
function withPlaceholders(project: Project, directives: readonly Directive[]): Project {
  const { files } = project;
  const list = path.join(files.root, '.orgweave-placeholders');
  const pending = new Map<string, Buffer>([
    [list, Buffer.from(directives.map((_, index) => `${placeholder(index)}\n`).join(''))],
  ]);
  for (const [directiveFile, own] of groupBy(directives.entries(), ([, { line }]) => line.file)) {
    const source = files.read(directiveFile);
    const edits = own.map(([index, directive]) => {
      const { line, block, rest } = directive;
      const prefix = source.lines[line.number - 1]?.split('#+', 1)[0] ?? '';
      const shown = directiveShowsCode(directive)
        ? ` :src ${block?.language ?? 'text'}${rest ? ` :rest "${rest}"` : ''}`
        : '';
      const text = `${prefix}#+transclude: [[${escapeOrgLinkTarget(relativeLinkPath(directiveFile, list))}]] :lines ${index + 1}${shown}`;
      return { line: line.number, count: 1, lines: [prefix.includes('<!--') ? `${text} -->` : text] };
    });
    const bytes = undefinedOnExpectedError(() => applyLineEdits(source, edits));
    if (bytes) pending.set(directiveFile, bytes);
  }
  const store = storeWithPendingWrites(files.store, pending);
  return project.withStore({ ...store, isIgnored: (file) => file !== list && store.isIgnored(file) });
}

/**
 * Return a `DirectiveOutputExtractor` for each directive that has line numbers, keyed by
 * `directiveLocationKey`. If there are no such directives, nothing is rendered.
 */
export async function outputExtractorsByDirective(
  project: Project,
  { documents, chosen, products }: InMemoryBuild,
  options: PublishOptions,
  base: BaseRevisions,
): Promise<Map<string, DirectiveOutputExtractor>> {
  const numberedIn = ({ woven }: ExportedDocument): Directive[] =>
    woven.references
      .map(({ directive }) => directive)
      .filter((each) => hasHardCodedLineNumbers(each) && !each.index);
  const numbered = new Map(
    chosen.flatMap(numberedIn).map((directive) => [directiveLocationKey(directive), directive]),
  );
  const readers = new Map<string, DirectiveOutputExtractor>();
  if (numbered.size === 0 || !base.history) return readers;

  const withNumbers = chosen.filter((document) => numberedIn(document).length > 0);
  const inPlace = withNumbers.filter(({ path: file }) => isItsOwnOutput(project.files.read(file)));
  for (const document of inPlace) {
    const source = project.files.read(document.path);
    const reader = new MarkdownBlockOutputExtractor(
      source,
      products.find((each) => each.document === document)?.renewal?.after.text,
    );
    // A directive in a transcluded file has no block of its own in the Markdown document. Give it no reader, so
    // that the drift check compares it with the committed sources instead.
    for (const directive of numberedIn(document).filter(({ line }) => line.file === source.path))
      readers.set(directiveLocationKey(directive), reader);
  }
  const withOutputs = withNumbers
    .filter((document) => !inPlace.includes(document))
    .map((document) => ({
      document,
      reference: chooseBaselineOutputFile(document, documents, project, options, base),
    }));
  const withNumbersHidden = withPlaceholders(project, [...numbered.values()]);
  for (const [first, ...others] of groupBy(withOutputs, ({ reference }) =>
    JSON.stringify(reference.options),
  ).values()) {
    if (!first) continue;
    const group = [first, ...others];
    const paths = group.map(({ document }) => document.path);
    const { options: building, file } = first.reference;
    const templates = await renderRequestedOutputsInMemory(withNumbersHidden, paths, building);
    const isBuilt = project.report.failed || products.some((product) => product.path === file);
    const fresh = isBuilt
      ? products
      : (await renderRequestedOutputsInMemory(project.withStore(project.files.store), paths, building))
          .products;
    for (const { document, reference } of group) {
      const template = textAmong(templates.products, reference);
      if (template === undefined) continue;
      const reader = new RenderedOutputReader(
        reference,
        template,
        [...numbered.keys()],
        textAmong(fresh, reference),
      );
      for (const directive of numberedIn(document)) readers.set(directiveLocationKey(directive), reader);
    }
  }
  return readers;
}
