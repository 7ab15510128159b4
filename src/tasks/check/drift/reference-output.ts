// A document can have several outputs. This module chooses the one from which the drift check reads the old text.

import path from 'node:path';
import type { Format, PublishOptions } from '../../../api.js';
import { anyFailure, orNothing } from '../../../base/diagnostics/or-nothing.js';
import { isGenerated } from '../../../base/files/banner.js';
import type { Files } from '../../../base/files/files.js';
import { isMarkdownFile, isWithin } from '../../../base/files/paths.js';
import { sourceFrom } from '../../../base/files/source.js';
import { conversionIn, redacted } from '../../../base/files/store.js';
import { decoded } from '../../../pipeline/export/address.js';
import type { Document, Documents } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { chapterMark } from '../../../pipeline/render/html/site/chapters.js';
import { unescapeHtml } from '../../../pipeline/render/renderer.js';
import { formatsFor, isSplit, layoutFor } from '../../publish/publish.js';
import type { Base } from '../base.js';

/** A `ReferenceOutput` describes one output of one document. */
export interface ReferenceOutput {
  /** A build with these options produces the output. */
  options: PublishOptions;
  format: Format;
  /** This is the output's path. For a split site, it is the document's front page. */
  file: string;
  isSplit: boolean;
}

/** The formats are in order of preference: those that set code apart most clearly come first. */
const preferredFormats: Format[] = ['md', 'org', 'texi', 'html', 'txt'];

/** Read an output even if git ignores it. Return undefined if the file is missing or lacks orgweave's banner. */
export function readSavedOutput(files: Files, file: string): string | undefined {
  const text = orNothing(() => {
    const real = files.confine(file);
    const bytes = files.peek(real);
    if (!bytes) return undefined;
    return sourceFrom(
      redacted(files.store, real, bytes),
      real,
      files.name(real),
      conversionIn(files.store, real)?.encoding,
    ).text;
  }, anyFailure);
  return text !== undefined && isGenerated(text) ? text : undefined;
}

/**
 * Choose the output that the command was asked to build, unless only another output is committed. For example, a site
 * that CI builds has no history, but the committed README does.
 */
export function chooseReferenceOutput(
  document: Document,
  documents: Documents,
  project: Project,
  asked: PublishOptions,
  base: Base,
): ReferenceOutput {
  const { outDir } = project.config;
  const site = outDir === undefined ? [] : [{ outDir: path.resolve(project.files.root, outDir) }];
  const candidates = [asked, {}, ...site].flatMap((options: PublishOptions) => {
    const layout = layoutFor(project, documents, document.path, options);
    return preferredFormats
      .filter(
        (format) =>
          formatsFor(options, project).includes(format) && (format === 'md' || !isMarkdownFile(document.path)),
      )
      .map((format): ReferenceOutput => {
        const splits = format === 'html' && isSplit(options, project);
        const file = layout.outputOf(document, format);
        return { options: { ...options, formats: [format], split: splits }, format, file, isSplit: splits };
      });
  });
  // A base revision that cannot be read is ignored here, because the drift check reports it later.
  const revisions = orNothing(() => [...base.revisions(), base.open('HEAD')], anyFailure) ?? [];
  const isCommitted = ({ file }: ReferenceOutput): boolean =>
    revisions.some(
      (each) => each && !each.files.store.isIgnored(file) && readSavedOutput(each.files, file) !== undefined,
    );
  const inProject = candidates.filter(({ file }) => isWithin(project.files.root, file));
  const isOnlyOne = new Set(candidates.map(({ file }) => file)).size === 1;
  return (isOnlyOne ? undefined : inProject.find(isCommitted)) ?? (candidates[0] as ReferenceOutput);
}

/**
 * Map each file of an output to its text. A chapter's file name changes with its heading, so the chapters of a split
 * site are found by following each page's link to the next.
 */
export function readOutputPages(
  { file: front, isSplit }: ReferenceOutput,
  read: (file: string) => string | undefined,
): Map<string, string> {
  const texts = new Map<string, string>();
  let [file, text] = [front, read(front)];
  while (text !== undefined && !texts.has(file) && (file === front || text.includes(chapterMark(file)))) {
    texts.set(file, text);
    const next = isSplit ? /<a href="([^"]*)" rel="next">/.exec(text)?.[1] : undefined;
    if (next === undefined) break;
    file = path.resolve(path.dirname(file), decoded(unescapeHtml(next)));
    text = read(file);
  }
  return texts;
}
