// This module renders a complete Texinfo file, with its header, title page, Top node and indices.
import path from 'node:path';
import { diagnosticPlaceInLine } from '../../../base/diagnostics/diagnostic.js';
import { Report } from '../../../base/diagnostics/report.js';
import { fileStemOf } from '../../../base/files/paths.js';
import type { OrgKeyword } from '../../../syntax/org/elements.js';
import type { Inline } from '../../export/tree.js';
import { dropContentForOtherFormats } from '../narrow.js';
import type { RenderJob } from '../renderer.js';
import { renderBlocksAsTexinfo } from './blocks.js';
import {
  collapseNewlines,
  escapeTexinfoCode,
  escapeTexinfoText,
  escapeUnlessTexinfoMarkup,
  wrapInTexinfoEnvironment,
} from './escape.js';
import { extractLinksFootnotesAndAnchors, renderInlinesOnOneLine } from './inline.js';
import { flattenBlocksAndInlines, manualOutlineOf, type TexinfoRenderJob } from './nodes.js';
import { stripIncludesFromRawTexinfo } from './raw.js';
import {
  formatInfoMenuEntries,
  formatInfoMenuEntry,
  joinParagraphs,
  menusForDetailedNodeListing,
  renderSubsectionsBeforeAndAfterMenu,
  texinfoIndexTitlesByCode,
} from './sections.js';

const joinLines = (parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n');

/**
 * Add the `footnote` callback to a job. The callback writes a footnote's text at its first mention, as Texinfo
 * requires, and a cross-reference at each later mention.
 */
function withFootnotes(job: Omit<TexinfoRenderJob, 'footnote'>): TexinfoRenderJob {
  const { names } = job;
  const { title, subtitle = [], byline = [], blocks, footnotes } = job.page;
  const front = [...(title?.children ?? []), ...subtitle, ...byline];
  const mentioned = new Set<number>();
  const repeatedFootnotes = new Map<number, string>();
  for (const node of flattenBlocksAndInlines([...front, ...blocks, ...footnotes.flat()])) {
    if (node.type !== 'footnote' || repeatedFootnotes.has(node.number)) continue;
    if (mentioned.has(node.number))
      repeatedFootnotes.set(node.number, names.reserveUnique(`Footnote ${node.number}`));
    mentioned.add(node.number);
  }
  const writtenFootnotes = new Set<number>();
  const footnote = (number: number): string => {
    const name = repeatedFootnotes.get(number);
    if (writtenFootnotes.has(number)) return name ? ` (@pxref{${name}})` : '';
    writtenFootnotes.add(number);
    const content = renderBlocksAsTexinfo(footnotes[number - 1] ?? [], extended);
    // Put the closing brace on a new line if the footnote ends with a command that takes a whole line.
    const end = /^@.*$(?!\n)/m.test(content) ? '\n' : '';
    return `@footnote{${name ? `@anchor{${name}}\n` : ''}${content}${end}}`;
  };
  const extended: TexinfoRenderJob = { ...job, footnote };
  return extended;
}

/**
 * Return the name of the Info file. Any folder is removed from the name, because a document must not control
 * where makeinfo writes.
 */
function infoFileName({ page, output, report }: RenderJob): string {
  const { filename } = page.manual;
  const wanted = filename?.value.replace(/^"(.*)"$/, '$1');
  if (!filename || !wanted) return `${fileStemOf(output)}.info`;
  const name = path.win32.basename(wanted);
  if (name !== wanted.replace(/^\.\//, '')) {
    report.add(diagnosticPlaceInLine(filename.line), {
      code: 'unsafe-content',
      message: `the Info file is called just "${name}": a document does not choose where makeinfo writes`,
      hint: 'give makeinfo the folder with -o',
    });
  }
  return name;
}

/**
 * A link to another document's manual needs that manual's file name and node names. Return a function that
 * computes and caches those names. Problems in the other document are ignored here, because its own build
 * reports them.
 */
function createManualLookup(job: RenderJob): TexinfoRenderJob['manualOf'] {
  const known = new Map<string, ReturnType<TexinfoRenderJob['manualOf']>>();
  return (document) => {
    const other = !known.has(document) && job.neighbour(document);
    if (other) {
      const otherJob = dropContentForOtherFormats({ ...job, ...other, report: new Report() }, ['texi']);
      known.set(document, {
        name: infoFileName(otherJob).replace(/\.info$/, ''),
        names: manualOutlineOf(otherJob.page).names,
      });
    }
    return known.get(document);
  };
}

/** Return the entry that `install-info` adds to Info's directory of manuals, which `C-h i` shows. */
function directoryEntry({ page }: RenderJob, file: string): string {
  const {
    category = 'Emacs',
    title = page.name.replace(/[:()]/g, ''),
    description = page.description,
  } = page.manual.directory;
  const name = title.replace(/^\* |\.$/g, '');
  const entry = /:\s*\(.+\)/.test(name) ? name : `${name}: (${file.replace(/\.info$/, '')})`;
  const descriptionTexinfo = description ? escapeUnlessTexinfoMarkup(description.replace(/\.?$/, '.')) : '';
  const line =
    `${`* ${escapeUnlessTexinfoMarkup(collapseNewlines(entry), escapeTexinfoCode)}.`.padEnd(23)} ${descriptionTexinfo}`.trimEnd();
  return `@dircategory ${escapeUnlessTexinfoMarkup(category)}\n${wrapInTexinfoEnvironment('direntry', line)}`;
}

function fileHeader(job: TexinfoRenderJob, title: string): string {
  const { manual, language } = job.page;
  const raw = (keywords: OrgKeyword[]): string[] =>
    keywords.map(({ value, line }) => stripIncludesFromRawTexinfo(value, line, job.report));
  const file = infoFileName(job);
  const locale = language.replace('-', '_');
  return joinLines([
    `\\input texinfo @c ${job.banner}`,
    `@setfilename ${escapeTexinfoCode(file)}`,
    `@settitle ${title}`,
    '@documentencoding UTF-8',
    /^[a-z]{2}(?:_[A-Z]{2})?$/.test(locale) && `@documentlanguage ${locale}`,
    ...raw(manual.header),
    ...raw(manual.postHeader),
    directoryEntry(job, file),
  ]);
}

function titlePage(job: TexinfoRenderJob, title: string, hasCopying: boolean): string {
  const { subtitle, byline, manual, contents } = job.page;
  const page = joinLines([
    `@title ${manual.printedTitle ? escapeUnlessTexinfoMarkup(manual.printedTitle) : title}`,
    subtitle && `@subtitle ${renderInlinesOnOneLine(subtitle, job)}`,
    byline && `@author ${renderInlinesOnOneLine(byline, job)}`,
    ...manual.otherAuthors.map((author) => author && `@author ${escapeUnlessTexinfoMarkup(author)}`),
    hasCopying && '@page\n@vskip 0pt plus 1filll\n@insertcopying',
  ]);
  return joinLines(['@finalout', wrapInTexinfoEnvironment('titlepage', page), contents && '@contents']);
}

/**
 * Find the indices that have entries but are never printed. The caller adds a section for each, so that it can
 * be searched.
 */
function unprintedIndices(texinfo: string): [index: string, title: string][] {
  const indexingCommands: Record<string, string> = {
    fn: '|ftable|def(?:fn|un|mac|spec)',
    vr: '|vtable|def(?:vr|var|opt)',
  };
  const has = (command: string): boolean => new RegExp(`^@(?:${command})\\b`, 'm').test(texinfo);
  return [...texinfoIndexTitlesByCode].filter(
    ([index]) =>
      has(`${index.charAt(0)}index${indexingCommands[index] ?? ''}`) &&
      !has(`(?:printindex|synindex|syncodeindex) +${index}`),
  );
}

export function render(unfilteredJob: RenderJob): string {
  const plainJob = dropContentForOtherFormats(unfilteredJob, ['texi']);
  const { page } = plainJob;
  const outline = manualOutlineOf(page);
  const job = withFootnotes({
    ...plainJob,
    names: outline.names,
    written: new Set(),
    manualOf: createManualLookup(plainJob),
  });
  const title =
    (page.title && renderInlinesOnOneLine(page.title.children, job)) ||
    escapeTexinfoText(collapseNewlines(page.name));
  const head = fileHeader(job, title);
  const copying = renderBlocksAsTexinfo(outline.copying, job);
  const credits: Inline[][] = [
    extractLinksFootnotesAndAnchors(page.title?.children ?? []),
    page.subtitle ?? [],
    page.byline ?? [],
  ];
  const top = renderBlocksAsTexinfo(
    [...credits.map((children) => ({ type: 'paragraph', children }) as const), ...outline.top],
    job,
  );
  const [beforeMenu, afterMenu] = renderSubsectionsBeforeAndAfterMenu(outline.chapters, job);
  const indices = unprintedIndices(joinLines([head, top, beforeMenu, afterMenu])).map(([index, name]) => ({
    index,
    title: name,
    node: outline.names.reserveUnique(name),
  }));
  const details = menusForDetailedNodeListing(outline.chapters);
  const menu = joinParagraphs([
    joinLines([
      ...formatInfoMenuEntries(outline.chapters),
      ...indices.map((each) => formatInfoMenuEntry(each.node)),
    ]),
    details.length > 0 &&
      wrapInTexinfoEnvironment('detailmenu', joinParagraphs(['--- The Detailed Node Listing ---', ...details])),
  ]);
  return joinParagraphs([
    head,
    copying && wrapInTexinfoEnvironment('copying', copying),
    titlePage(job, title, copying !== ''),
    `@node Top\n@top ${title}`,
    top,
    beforeMenu,
    menu && wrapInTexinfoEnvironment('menu', menu),
    afterMenu,
    ...indices.map((each) => `@node ${each.node}\n@unnumbered ${each.title}\n\n@printindex ${each.index}`),
    '@bye\n',
  ]);
}
