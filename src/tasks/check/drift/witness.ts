// Chooses the output that tells what a document's directives showed, and reads it.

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

/** One output of one document. */
export interface Witness {
  /** The options that build it. */
  options: PublishOptions;
  format: Format;
  /** Of a split site, the document's front page. */
  file: string;
  isSplit: boolean;
}

/** The format that marks code most clearly comes first. */
const clearest: Format[] = ['md', 'org', 'texi', 'html', 'txt'];

/** An output as a store has it, ignored by git or not, if orgweave wrote it. */
export function savedOutput(files: Files, file: string): string | undefined {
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
 * The output that was asked for, unless only another one is committed: a site that CI builds has no past of its own,
 * but the README beside it does.
 */
export function witnessFor(
  document: Document,
  documents: Documents,
  project: Project,
  asked: PublishOptions,
  base: Base,
): Witness {
  const { outDir } = project.config;
  const site = outDir === undefined ? [] : [{ outDir: path.resolve(project.files.root, outDir) }];
  const witnesses = [asked, {}, ...site].flatMap((options: PublishOptions) => {
    const layout = layoutFor(project, documents, document.path, options);
    return clearest
      .filter(
        (format) =>
          formatsFor(options, project).includes(format) && (format === 'md' || !isMarkdownFile(document.path)),
      )
      .map((format): Witness => {
        const splits = format === 'html' && isSplit(options, project);
        const file = layout.outputOf(document, format);
        return { options: { ...options, formats: [format], split: splits }, format, file, isSplit: splits };
      });
  });
  // If the base cannot be read, the check itself says so.
  const revisions = orNothing(() => [...base.revisions(), base.open('HEAD')], anyFailure) ?? [];
  const isCommitted = ({ file }: Witness): boolean =>
    revisions.some(
      (each) => each && !each.files.store.isIgnored(file) && savedOutput(each.files, file) !== undefined,
    );
  const inProject = witnesses.filter(({ file }) => isWithin(project.files.root, file));
  const isOnlyOne = new Set(witnesses.map(({ file }) => file)).size === 1;
  return (isOnlyOne ? undefined : inProject.find(isCommitted)) ?? (witnesses[0] as Witness);
}

/**
 * The texts of a witness, by their files. A chapter's file changes with its heading, so the chapters of a split site
 * are found by following each page's link to the next.
 */
export function textsOf(
  { file: front, isSplit }: Witness,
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
