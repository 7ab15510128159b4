// This module converts a woven document into a `Page`, the root of the export tree.

import path from 'node:path';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { fileStemOf } from '../../base/files/paths.js';
import type { OrgKeyword, OrgSection, ParsedOrg } from '../../syntax/org/elements.js';
import { escapeRegExp } from '../../syntax/org/regexp.js';
import type { OrgSettings } from '../../syntax/org/settings.js';
import type { TagFilter } from '../../syntax/org/tags.js';
import type { WovenLine } from '../weave/woven.js';
import { AnchorRegistry } from './anchors.js';
import { convertElements } from './blocks.js';
import { CodeBlockConverter, type RegionShownOnPage } from './code.js';
import type { ExportContext, InlineCodeWithSourceLine } from './context.js';
import { Footnotes } from './footnotes.js';
import { OpenHtmlCommentTracker } from './hiding.js';
import { convertInlinesInSubstring } from './inline.js';
import { reportUnknownKeywords } from './keywords.js';
import { type LinkAwaitingResolution, linkTypesToSuggest } from './links.js';
import { MacroExpander } from './macros.js';
import { texinfoSettingsOf } from './manual.js';
import { ExportOptions } from './options.js';
import { convertSections, tableOfContentsOf } from './outline.js';
import { mergeAdjacentText } from './spacing.js';
import type { ExportedContentTrace } from './trace.js';
import { createTextNode, type Heading, type Inline, type Page, visibleTextOfInlines } from './tree.js';

/** An `ExportedPage` holds a page, with the data needed to resolve its links and the links that point to it. */
export interface ExportedPage {
  path: string;
  page: Page;
  anchors: AnchorRegistry;
  links: LinkAwaitingResolution[];
  shown: RegionShownOnPage[];
  inlineCode: InlineCodeWithSourceLine[];
  /**
   * `brokenLinks` is the `broken-links` export option. The value `nil` warns about a broken link, `mark` marks
   * it on the page, and `t` ignores it.
   */
  brokenLinks: string;
  linkTypes: string[];
  /**
   * `hasHiddenText` is true if some Org text lies inside a raw HTML comment. Formats without HTML, such as
   * plain text, must still show that text, so they need a second export.
   */
  hasHiddenText: boolean;
}

export interface ExportDocumentInput {
  path: string;
  org: ParsedOrg;
  settings: OrgSettings;
  tags: TagFilter;
  /**
   * Set `readsHtml` for output formats that interpret HTML. In those, a raw HTML comment hides the Org text
   * inside it.
   */
  readsHtml: boolean;
  /** If a trace is given, the export records in it what each part of the document was converted to. */
  trace?: ExportedContentTrace;
}

/**
 * Return the lines that set a keyword such as `#+title:`. Use the document's own lines if it has any. Otherwise
 * use those of the first other file that sets the keyword, such as a setup file.
 */
function preferredKeywords({ settings, path: document }: ExportDocumentInput, key: string): OrgKeyword[] {
  const all = settings.keywordsNamed(key);
  const file = all.some(({ line }) => line.file === document) ? document : all[0]?.line.file;
  return all.filter(({ line }) => line.file === file);
}

const joinValues = (keywords: OrgKeyword[]): string => keywords.map(({ value }) => value).join(' ');

function radioPattern({ lines }: ParsedOrg): RegExp | undefined {
  const names = lines
    .filter(({ text }) => text.includes('<<<'))
    .flatMap(({ text }) => [...text.matchAll(/<<<([^<>\s][^<>]{0,200})>>>/g)]);
  const choices = names
    .map(([, name = '']) => escapeRegExp(name).replace(/ +/g, '\\s+'))
    .sort((a, b) => b.length - a.length);
  // Chinese and Japanese put no spaces between words, so a radio target may match anywhere in those scripts.
  const letter = String.raw`(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}]`;
  return choices.length > 0 ? new RegExp(`(?<!${letter})(${choices.join('|')})(?!${letter})`, 'iu') : undefined;
}

function frontMatter(
  input: ExportDocumentInput,
  context: ExportContext,
): Pick<Page, 'title' | 'subtitle' | 'byline' | 'name'> {
  const convert = (key: string): Inline[] => {
    const keywords = preferredKeywords(input, key);
    return keywords[0]
      ? convertInlinesInSubstring(keywords[0].line, joinValues(keywords).normalize(), context)
      : [];
  };
  const unlessEmpty = (parts: Inline[]): Inline[] | undefined =>
    parts.length > 0 ? mergeAdjacentText(parts) : undefined;
  const title = convert('title');
  const showsTitle = context.options.has('title') && title.length > 0;
  const credits = (['author', 'email', 'date'] as const).filter((key) => context.options.has(key)).map(convert);
  return {
    name: visibleTextOfInlines(title) || fileStemOf(input.path),
    title: showsTitle
      ? { children: title, anchor: context.anchors.forHeading(visibleTextOfInlines(title)) }
      : undefined,
    subtitle: context.options.has('title') ? unlessEmpty(convert('subtitle')) : undefined,
    byline: unlessEmpty(
      credits
        .filter((part) => part.length > 0)
        .flatMap((part, index) => (index ? [createTextNode(' · '), ...part] : part)),
    ),
  };
}

function headingsBelow(headings: Heading[], parent: Heading): Heading[] {
  const after = headings.slice(headings.indexOf(parent) + 1);
  const end = after.findIndex(({ depth }) => depth <= parent.depth);
  return end < 0 ? after : after.slice(0, end);
}

/**
 * Convert a woven document into a page. Links within the project are resolved later, by `resolveLinks`, when
 * the other pages are known.
 */
export function exportDocument(input: ExportDocumentInput, files: Files, report: Report): ExportedPage {
  const { org, settings } = input;
  const keyword = (key: string): string => joinValues(preferredKeywords(input, key));
  const context: ExportContext = {
    document: input.path,
    files,
    settings,
    report,
    options: new ExportOptions(settings, input.path, report),
    macros: new MacroExpander(org, settings, keyword, path.basename(input.path), report, input.trace),
    footnotes: new Footnotes(org, files),
    hiding: new OpenHtmlCommentTracker(input.readsHtml),
    anchors: new AnchorRegistry(),
    code: new CodeBlockConverter(org, settings, report),
    links: [],
    inlineCode: [],
    contents: [],
    unknownKeywords: [],
    radio: radioPattern(org),
    hasIndex: org.lines.some(({ markdown }: WovenLine) => markdown?.type === 'table' && !markdown.position),
    trace: input.trace,
    section: org.sections[0] as OrgSection,
    heading: undefined,
  };
  const { options, anchors } = context;
  const front = frontMatter(input, context);
  const body = convertSections(org, input.tags, context);
  context.hiding.close(report);
  const footnotes = context.footnotes.convertAll(({ children }) => convertElements(children, context));
  context.hiding.close(report);
  anchors.assignIds();

  const headings = body.filter((block) => block.type === 'heading');
  for (const { container, depth, below } of context.contents) {
    const list = tableOfContentsOf(
      below ? headingsBelow(headings, below) : headings,
      depth + (below?.depth ?? 0),
      input.path,
    );
    if (list) container.children.push(list);
  }
  reportUnknownKeywords(context);
  for (const line of org.unclosedBlocks) {
    const hint = 'add its #+end line; inside a block, a line that starts with "* " needs a comma before it';
    report.add(diagnosticPlaceInLine(line), {
      code: 'unclosed-block',
      message: 'this block is never closed, so it is published as text',
      hint,
    });
  }
  const page: Page = {
    ...front,
    language: keyword('language') || 'en',
    description: keyword('description') || undefined,
    contents: tableOfContentsOf(headings, options.depth('toc'), input.path),
    foldsContents: options.has('fold-toc'),
    blocks: body,
    footnotes,
    showsSourceLinks: options.has('source-links'),
    manual: texinfoSettingsOf(settings),
  };
  return {
    path: input.path,
    page,
    anchors,
    links: context.links,
    inlineCode: context.inlineCode,
    shown: context.code.shown,
    hasHiddenText: context.hiding.hasHidden,
    linkTypes: linkTypesToSuggest(settings),
    brokenLinks: options.value('broken-links'),
  };
}
