// This module keeps the text of a hand-written README, by making it the introduction of the generated page.

import path from 'node:path';
import { diagnosticPlaceAtLineStart, diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import { walkFolder } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import {
  isMarkdownFile,
  isOrgFile,
  relativeLinkPath,
  relativePath,
  resolveRelativeToFile,
} from '../../base/files/paths.js';
import type { LineEdit, Source } from '../../base/files/source.js';
import { gitContentConversionOf } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { quoteForShellIfNeeded } from '../../base/git/shell.js';
import { tryDecodeUri } from '../../pipeline/export/address.js';
import { defaultDocumentNames, type Project } from '../../pipeline/project/project.js';
import { relativeUrlFromOutputToFile } from '../../pipeline/render/renderer.js';
import { markdownToOrgLine } from '../../syntax/markdown/inline-org.js';
import { flattenMarkdownTree, markdownTreeOf } from '../../syntax/markdown/parse.js';
import { commentToOrg } from '../../syntax/org/literal.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { orgSettingsIgnoringSetupFiles } from '../../syntax/org/settings.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';
import { orgLinkToFile } from './naming.js';

export interface ReadmeAsIntroduction {
  source: Source;
  /** The README's title is stored as Org markup. */
  title: string | undefined;
  /** This directive shows the README's text on the page. It is undefined if the README has only a title. */
  directive: string | undefined;
  /** `isReplaced` is true if the generated page will overwrite the README. */
  isReplaced: boolean;
  /**
   * Before the page overwrites the README, `copy` saves the README's text as `intro.md`. No copy is made if the
   * README is kept, or if it holds only a title.
   */
  copy?: FileWrite;
}

/**
 * When looking for a README, try these extensions in order. `.md` comes first, because `README.md` is the file
 * that the page would overwrite.
 */
const readmeExtensions = ['.md', '.org', '.markdown', '.txt', '.rst', ''];

/** Return the first path that is not in use among `name.ext`, `name-2.ext`, and so on. */
export function findUnusedPath(preferredPath: string, files: Files): string {
  const { dir, name, ext } = path.parse(preferredPath);
  const isFree = (file: string): boolean =>
    files.store.realPath(file) === file && files.kind(file) === 'missing';
  let file = preferredPath;
  for (let count = 2; !isFree(file); count++) file = path.join(dir, `${name}-${count}${ext}`);
  return file;
}

/**
 * Convert the first heading of a Markdown file to an Org title. Return undefined unless it is the file's only
 * level-1 heading. Also return undefined if the heading has a badge or a link, which a title would lose.
 */
function markdownTitle(source: Source): string | undefined {
  const [first, ...others] = markdownTreeOf(source).children.filter((node) => node.type === 'heading');
  if (!first || first.depth > 1 || others.some(({ depth }) => depth === 1)) return undefined;
  const isPlain = flattenMarkdownTree(first).every(({ type }) =>
    /^(?:heading|text|inlineCode|emphasis|strong|delete)$/.test(type),
  );
  if (first.children.length === 1 && first.children[0]?.type === 'text')
    return commentToOrg(first.children[0].value.replaceAll('\n', ' '));
  return (isPlain && markdownToOrgLine(first.children)) || undefined;
}

/**
 * A `ReadmeFile` holds a README's path and its text. If the README is a symbolic link, `file` is the link and
 * `source.path` is its target.
 */
interface ReadmeFile {
  file: string;
  source: Source;
}

function readmeIn(folder: string, files: Files): ReadmeFile | undefined {
  const present = walkFolder(folder, () => true).files.sort();
  const named = (ending: string): string[] =>
    present.filter((file) => path.basename(file).toLowerCase() === `readme${ending}`);
  for (const file of readmeExtensions.flatMap(named)) {
    if (files.kind(file) !== 'file' || files.store.isIgnored(file)) continue;
    const source = runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(file), () => files.read(file));
    if (source.text.trim() && !hasOrgweaveBanner(source.text)) return { file, source };
  }
  return undefined;
}

function adoptMarkdownReadme(
  source: Source,
  isReplaced: boolean,
  document: string,
  files: Files,
): ReadmeAsIntroduction {
  const title = markdownTitle(source);
  if (title && markdownTreeOf(source).children.length === 1)
    return { source, title, directive: undefined, isReplaced };
  const copy = isReplaced
    ? {
        path: findUnusedPath(path.join(path.dirname(source.path), 'intro.md'), files),
        bytes: files.bytes(source.path),
      }
    : undefined;
  const directive = `${orgLinkToFile(document, copy?.path ?? source.path)} :level 1${title ? ' :no-first-heading' : ''}`;
  return { source, title, directive, isReplaced, copy };
}

/**
 * Find the README that visitors currently see, unless it is generated. GitHub prefers a README in `.github` to
 * the one at the root.
 */
export function findHandWrittenReadme(document: string, files: Files): ReadmeAsIntroduction | undefined {
  const folder = path.dirname(document);
  const inGithub = folder === files.root ? readmeIn(path.join(folder, '.github'), files) : undefined;
  const isOwnText = inGithub && inGithub.source.path === inGithub.file && /\.md$/i.test(inGithub.file);
  const found = isOwnText ? inGithub : readmeIn(folder, files);
  return found && adoptReadme(found, document, files);
}

/**
 * Decide how the page will show a README. Fail if the README is encrypted in git, or if overwriting it would
 * write through a symbolic link.
 */
function adoptReadme({ file, source }: ReadmeFile, document: string, files: Files): ReadmeAsIntroduction {
  const isReplaced = /\.md$/i.test(file);
  if (isEncrypted(gitContentConversionOf(files.store, source.path))) {
    throw new Failure(
      'unsafe-output',
      `${files.name(file)} is encrypted in git, and the page would have its text in the clear`,
      {
        hint: 'leave it alone, with -o CONFIG.md',
        place: diagnosticPlaceAtLineStart(file),
      },
    );
  }
  if (isReplaced && source.path !== file) {
    const message = `${files.name(file)} is a link, so the page would replace ${source.name}`;
    throw new Failure('unsafe-output', message, {
      hint: 'put a copy in its place',
      place: diagnosticPlaceAtLineStart(file),
    });
  }
  if (isMarkdownFile(source.path)) return adoptMarkdownReadme(source, isReplaced, document, files);
  const link = orgLinkToFile(document, source.path);
  if (isOrgFile(source.path)) {
    const title = orgSettingsIgnoringSetupFiles(parsedOrgOf(source)).values('title').join(' ') || undefined;
    return { source, title, directive: `${link} :level 1`, isReplaced };
  }
  // Plain text can be shown as Org prose. Use a source block instead if Org would take some lines for markup.
  const isPlain = !/^\s*(?:[#*|:]|[-=~]{3}|\.\. )/m.test(source.text);
  return { source, title: undefined, directive: isPlain ? link : `${link} :src text`, isReplaced };
}

/** Warn that the README was replaced, and tell the user how to get the old text back. */
export function warnThatReadmeWasReplaced({ source, copy }: ReadmeAsIntroduction, project: Project): void {
  const name = project.displayPath(source.path);
  const kept = copy && project.displayPath(copy.path);
  project.report.add(diagnosticPlaceAtLineStart(source.path), {
    code: 'replaced-file',
    message: `${name} is built from now on; ${kept ? `your text is in ${kept}, and opens the page` : 'the page keeps its title'}`,
    hint: kept
      ? `edit it there; to get the old file back, run: cp ${quoteForShellIfNeeded(kept)} ${quoteForShellIfNeeded(name)}`
      : `to get the old file back, write its only line: ${source.lines.find((line) => line.trim())}`,
  });
}

/**
 * Return the edit that transcludes a hand-written README at the top of an existing document. This keeps the
 * README's text when the generated page overwrites the README.
 *
 * Return undefined if the README was just an export of the document, judging by the code that they share.
 * `name` is the path that `orgweave build` uses for the document.
 */
export function planReadmeIntroduction(
  document: Source,
  name: string,
  code: readonly string[],
  project: Project,
): { readme: ReadmeAsIntroduction; edits: LineEdit[] } | undefined {
  const { files, config } = project;
  const org = parsedOrgOf(document);
  const settings = orgSettingsIgnoringSetupFiles(org);
  const isDefault = defaultDocumentNames.includes(path.basename(name));
  const output = settings.values('export_file_name').at(-1) ?? (isDefault ? 'README' : '');
  if (!/^(?:\.\/)?README(?:\.\w+)?$/.test(output) || config.formats?.includes('md') === false) return undefined;
  const readme = undefinedOnExpectedError(() => {
    const found = readmeIn(path.dirname(name), files);
    return found && adoptReadme(found, document.path, files);
  });
  if (!readme?.copy || path.basename(readme.source.path) !== 'README.md') return undefined;
  const shown = code.filter((text) => readme.source.text.includes(text.split('\n', 1)[0] ?? ''));
  if (shown.length > code.length / 2) return undefined;

  const title =
    readme.title && settings.keywordsNamed('title').length === 0 ? [`#+title: ${readme.title}`] : [];
  const lines = [...title, `#+transclude: ${readme.directive}`, ''];
  // The introduction goes just above the first heading. If a source block comes earlier, the introduction goes
  // above that block instead.
  const [top] = org.sections;
  const start = top?.elements.find(({ type }) => type === 'src-block')?.start ?? top?.end ?? 0;
  return { readme, edits: [{ line: start + 1, count: 0, lines }] };
}

/** Return a link to the page, for the user to add to a README that the page does not replace. */
export function suggestLinkFromReadme(
  page: string,
  document: string,
  files: Files,
): { readme: string; link: string } | undefined {
  const found = undefinedOnExpectedError(() => readmeIn(path.dirname(document), files));
  if (!found || found.file === page) return undefined;
  const url = relativeUrlFromOutputToFile(found.file, page);
  const link = isOrgFile(found.file)
    ? `[[${escapeOrgLinkTarget(relativeLinkPath(found.file, page))}][The configuration]]`
    : `[The configuration](${url})`;
  return { readme: found.file, link };
}

/** Warn about each link from a README to the Org document, which no longer contains the code after `eject`. */
export function reportReadmeLinksToDocument(
  document: string,
  page: string,
  readme: ReadmeAsIntroduction | undefined,
  { files, report }: Project,
): void {
  const folders = new Set([path.dirname(document), files.root, path.join(files.root, '.github')]);
  for (const folder of folders) {
    const source = undefinedOnExpectedError(() => readmeIn(folder, files))?.source;
    if (!source || source.path === document) continue;
    const linkingFile = (source === readme?.source && readme.copy?.path) || source.path;
    source.lines.forEach((text, index) => {
      const targets = Array.from(
        text.matchAll(/(?:\]\(<?|\]:\s+|\[\[(?:file:)?|href=["'])([^\s()[\]<>"'#]+?\.org)\b/g),
        ([, target = '']) => target,
      );
      // A URL on a forge such as GitHub ends with the file's path in the repository.
      const leadsToDocument = (target: string): boolean =>
        /^https?:/.test(target)
          ? target.endsWith(`/${files.name(document)}`)
          : resolveRelativeToFile(source.path, tryDecodeUri(target)) === document;
      if (!targets.some(leadsToDocument)) return;
      report.add(diagnosticPlaceInLine({ file: linkingFile, number: index + 1, text }), {
        code: 'broken-link',
        message: `this leads to ${files.name(document)}, which now has directives in the place of its code`,
        hint: `link to the page: ${relativePath(path.dirname(linkingFile), page)}`,
      });
    });
  }
}
