// A document can have several outputs. This module chooses the one from which the drift check reads the old
// text.

import path from 'node:path';
import type { Format, PublishOptions } from '../../../api.js';
import { ignoreAnyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { isGenerated } from '../../../base/files/banner.js';
import type { Files } from '../../../base/files/files.js';
import { isMarkdownFile, isWithin } from '../../../base/files/paths.js';
import { sourceFromBytes } from '../../../base/files/source.js';
import { gitConversionOf, redactWithCleanFilter } from '../../../base/files/store.js';
import { tryDecodeUri } from '../../../pipeline/export/address.js';
import type { ComposedDocument, DocumentCache } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { chapterMetaTag } from '../../../pipeline/render/html/site/chapters.js';
import { unescapeHtml } from '../../../pipeline/render/renderer.js';
import { isSplitSite, outputFormatsFor, outputLayoutFor } from '../../publish/publish.js';
import type { BaseRevisions } from '../base.js';

/**
 * A `ReferenceOutput` is the output, such as `README.md`, from which the drift check reads what a document's
 * directives used to show.
 */
export interface ReferenceOutput {
  /** These are the build options that produce this output. */
  options: PublishOptions;
  format: Format;
  /** This is the output's path. For a split site, it is the document's front page. */
  file: string;
  isSplit: boolean;
}

/**
 * The drift check prefers to read the formats that separate code from prose most clearly, so those come first.
 */
const preferredFormats: Format[] = ['md', 'org', 'texi', 'html', 'txt'];

/**
 * Read an output even if git ignores it. Return undefined if the file is missing or lacks orgweave's banner.
 */
export function readSavedOutput(files: Files, file: string): string | undefined {
  const text = orNothing(() => {
    const real = files.resolveInProject(file);
    const bytes = files.peek(real);
    if (!bytes) return undefined;
    return sourceFromBytes(
      redactWithCleanFilter(files.store, real, bytes),
      real,
      files.name(real),
      gitConversionOf(files.store, real)?.encoding,
    ).text;
  }, ignoreAnyFailure);
  return text !== undefined && isGenerated(text) ? text : undefined;
}

/**
 * Choose the output from which to read a document's old text. Prefer the one that the command was asked to
 * build, but fall back to another if only that one is committed. For example, a site that CI builds has no
 * history, but the committed README does.
 */
export function chooseReferenceOutput(
  document: ComposedDocument,
  documents: DocumentCache,
  project: Project,
  asked: PublishOptions,
  base: BaseRevisions,
): ReferenceOutput {
  const { outDir } = project.config;
  const site = outDir === undefined ? [] : [{ outDir: path.resolve(project.files.root, outDir) }];
  const candidates = [asked, {}, ...site].flatMap((options: PublishOptions) => {
    const layout = outputLayoutFor(project, documents, document.path, options);
    return preferredFormats
      .filter(
        (format) =>
          outputFormatsFor(options, project).includes(format) &&
          (format === 'md' || !isMarkdownFile(document.path)),
      )
      .map((format): ReferenceOutput => {
        const splits = format === 'html' && isSplitSite(options, project);
        const file = layout.outputOf(document, format);
        return { options: { ...options, formats: [format], split: splits }, format, file, isSplit: splits };
      });
  });
  // A base revision that cannot be read is ignored here, because the drift check reports it later.
  const revisions = orNothing(() => [...base.revisions(), base.open('HEAD')], ignoreAnyFailure) ?? [];
  const isCommitted = ({ file }: ReferenceOutput): boolean =>
    revisions.some(
      (each) => each && !each.files.store.isIgnored(file) && readSavedOutput(each.files, file) !== undefined,
    );
  const inProject = candidates.filter(({ file }) => isWithin(project.files.root, file));
  const isOnlyOne = new Set(candidates.map(({ file }) => file)).size === 1;
  return (isOnlyOne ? undefined : inProject.find(isCommitted)) ?? (candidates[0] as ReferenceOutput);
}

/**
 * Read an output, and map each of its files to its text. For a split site, find the chapters by following each
 * page's "next" link, because a chapter's file name changes whenever its heading does.
 */
export function readOutputPages(
  { file: front, isSplit }: ReferenceOutput,
  read: (file: string) => string | undefined,
): Map<string, string> {
  const texts = new Map<string, string>();
  let [file, text] = [front, read(front)];
  while (text !== undefined && !texts.has(file) && (file === front || text.includes(chapterMetaTag(file)))) {
    texts.set(file, text);
    const next = isSplit ? /<a href="([^"]*)" rel="next">/.exec(text)?.[1] : undefined;
    if (next === undefined) break;
    file = path.resolve(path.dirname(file), tryDecodeUri(unescapeHtml(next)));
    text = read(file);
  }
  return texts;
}
