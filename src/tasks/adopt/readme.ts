// Keeps a hand-written README on the page, as its introduction.

import path from 'node:path';
import { at, atFile } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Failure, withPlace } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import { walkFolder } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, isOrgFile, linkPath, relativePath, resolveFrom } from '../../base/files/paths.js';
import type { Edit, Source } from '../../base/files/source.js';
import { conversionIn } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { shellWord } from '../../base/git/shell.js';
import { decoded } from '../../pipeline/export/address.js';
import { defaultDocuments, type Project } from '../../pipeline/project/project.js';
import { urlFrom } from '../../pipeline/render/renderer.js';
import { orgLine } from '../../syntax/markdown/inline-org.js';
import { markdownOf, nodesIn } from '../../syntax/markdown/parse.js';
import { commentText } from '../../syntax/org/literal.js';
import { orgOf } from '../../syntax/org/parse.js';
import { ownSettings } from '../../syntax/org/settings.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import { linkTo } from './naming.js';

export interface Readme {
  source: Source;
  /** As Org. */
  title: string | undefined;
  /** None if a title is all that it has. */
  directive: string | undefined;
  /** Whether the page will take its place. */
  isReplaced: boolean;
  /** The copy to write if it is replaced and has more than a title. */
  copy?: Write;
}

/** The one that the page would replace comes first. */
const endings = ['.md', '.org', '.markdown', '.txt', '.rst', ''];

/** `name.ext`, else `name-2.ext`, and so on. */
export function freeName(wish: string, files: Files): string {
  const { dir, name, ext } = path.parse(wish);
  const isFree = (file: string): boolean =>
    files.store.realPath(file) === file && files.kind(file) === 'missing';
  let file = wish;
  for (let count = 2; !isFree(file); count++) file = path.join(dir, `${name}-${count}${ext}`);
  return file;
}

/** The first heading, if it stands above all the others and holds no badge or link, which would be lost. */
function markdownTitle(source: Source): string | undefined {
  const [first, ...others] = markdownOf(source).children.filter((node) => node.type === 'heading');
  if (!first || first.depth > 1 || others.some(({ depth }) => depth === 1)) return undefined;
  const isPlain = nodesIn(first).every(({ type }) =>
    /^(?:heading|text|inlineCode|emphasis|strong|delete)$/.test(type),
  );
  if (first.children.length === 1 && first.children[0]?.type === 'text')
    return commentText(first.children[0].value.replaceAll('\n', ' '));
  return (isPlain && orgLine(first.children)) || undefined;
}

/** A README by its own name, and its text, which may lie behind a link. */
interface Found {
  file: string;
  source: Source;
}

function readmeIn(folder: string, files: Files): Found | undefined {
  const present = walkFolder(folder, () => true).files.sort();
  const named = (ending: string): string[] =>
    present.filter((file) => path.basename(file).toLowerCase() === `readme${ending}`);
  for (const file of endings.flatMap(named)) {
    if (files.kind(file) !== 'file' || files.store.isIgnored(file)) continue;
    const source = withPlace(atFile(file), () => files.read(file));
    if (source.text.trim() && !isGenerated(source.text)) return { file, source };
  }
  return undefined;
}

function fromMarkdown(source: Source, isReplaced: boolean, document: string, files: Files): Readme {
  const title = markdownTitle(source);
  if (title && markdownOf(source).children.length === 1)
    return { source, title, directive: undefined, isReplaced };
  const copy = isReplaced
    ? {
        path: freeName(path.join(path.dirname(source.path), 'intro.md'), files),
        bytes: files.bytes(source.path),
      }
    : undefined;
  const directive = `${linkTo(document, copy?.path ?? source.path)} :level 1${title ? ' :no-first-heading' : ''}`;
  return { source, title, directive, isReplaced, copy };
}

/** The README that readers see now, if someone wrote it. GitHub prefers one in `.github` to that at the top. */
export function handWritten(document: string, files: Files): Readme | undefined {
  const folder = path.dirname(document);
  const inGithub = folder === files.root ? readmeIn(path.join(folder, '.github'), files) : undefined;
  const isOwnText = inGithub && inGithub.source.path === inGithub.file && /\.md$/i.test(inGithub.file);
  const found = isOwnText ? inGithub : readmeIn(folder, files);
  return found && adopted(found, document, files);
}

function adopted({ file, source }: Found, document: string, files: Files): Readme {
  const isReplaced = /\.md$/i.test(file);
  if (isEncrypted(conversionIn(files.store, source.path))) {
    throw new Failure(
      'unsafe-output',
      `${files.name(file)} is encrypted in git, and the page would have its text in the clear`,
      {
        hint: 'leave it alone, with -o CONFIG.md',
        place: atFile(file),
      },
    );
  }
  if (isReplaced && source.path !== file) {
    const message = `${files.name(file)} is a link, so the page would replace ${source.name}`;
    throw new Failure('unsafe-output', message, { hint: 'put a copy in its place', place: atFile(file) });
  }
  if (isMarkdownFile(source.path)) return fromMarkdown(source, isReplaced, document, files);
  const link = linkTo(document, source.path);
  if (isOrgFile(source.path)) {
    const title = ownSettings(orgOf(source)).values('title').join(' ') || undefined;
    return { source, title, directive: `${link} :level 1`, isReplaced };
  }
  // Plain text reads well as Org, unless Org would take some of its lines for markup.
  const isPlain = !/^\s*(?:[#*|:]|[-=~]{3}|\.\. )/m.test(source.text);
  return { source, title: undefined, directive: isPlain ? link : `${link} :src text`, isReplaced };
}

/** Warns that the README was replaced, and names the file that has its text. */
export function reportKept({ source, copy }: Readme, project: Project): void {
  const name = project.display(source.path);
  const kept = copy && project.display(copy.path);
  project.report.add(atFile(source.path), {
    code: 'replaced-file',
    message: `${name} is built from now on; ${kept ? `your text is in ${kept}, and opens the page` : 'the page keeps its title'}`,
    hint: kept
      ? `edit it there; to get the old file back, run: cp ${shellWord(kept)} ${shellWord(name)}`
      : `to get the old file back, write its only line: ${source.lines.find((line) => line.trim())}`,
  });
}

/**
 * For a document that exists: the edit that shows the README which its page will replace, above the first heading.
 * The document is built under the path `name`. Nothing for a README that shows the document's code, and so was exported from it.
 */
export function introduction(
  document: Source,
  name: string,
  code: readonly string[],
  project: Project,
): { readme: Readme; edits: Edit[] } | undefined {
  const { files, config } = project;
  const org = orgOf(document);
  const settings = ownSettings(org);
  const isDefault = defaultDocuments.includes(path.basename(name));
  const output = settings.values('export_file_name').at(-1) ?? (isDefault ? 'README' : '');
  if (!/^(?:\.\/)?README(?:\.\w+)?$/.test(output) || config.formats?.includes('md') === false) return undefined;
  const readme = orNothing(() => {
    const found = readmeIn(path.dirname(name), files);
    return found && adopted(found, document.path, files);
  });
  if (!readme?.copy || path.basename(readme.source.path) !== 'README.md') return undefined;
  const shown = code.filter((text) => readme.source.text.includes(text.split('\n', 1)[0] ?? ''));
  if (shown.length > code.length / 2) return undefined;

  const title = readme.title && settings.all('title').length === 0 ? [`#+title: ${readme.title}`] : [];
  const lines = [...title, `#+transclude: ${readme.directive}`, ''];
  // Code above the first heading would else come before the introduction.
  const [top] = org.sections;
  const start = top?.elements.find(({ type }) => type === 'src-block')?.start ?? top?.end ?? 0;
  return { readme, edits: [{ line: start + 1, count: 0, lines }] };
}

/** The line to add to a README that is left alone, so that it leads to the page. */
export function linkToAdd(
  page: string,
  document: string,
  files: Files,
): { readme: string; link: string } | undefined {
  const found = orNothing(() => readmeIn(path.dirname(document), files));
  if (!found || found.file === page) return undefined;
  const url = urlFrom(found.file, page);
  const link = isOrgFile(found.file)
    ? `[[${escapeLink(linkPath(found.file, page))}][The configuration]]`
    : `[The configuration](${url})`;
  return { readme: found.file, link };
}

/** Warns of each link in a README that leads to the document, which has no code any more. */
export function reportLinksTo(
  document: string,
  page: string,
  readme: Readme | undefined,
  { files, report }: Project,
): void {
  const folders = new Set([path.dirname(document), files.root, path.join(files.root, '.github')]);
  for (const folder of folders) {
    const source = orNothing(() => readmeIn(folder, files))?.source;
    if (!source || source.path === document) continue;
    const holder = (source === readme?.source && readme.copy?.path) || source.path;
    source.lines.forEach((text, index) => {
      const targets = Array.from(
        text.matchAll(/(?:\]\(<?|\]:\s+|\[\[(?:file:)?|href=["'])([^\s()[\]<>"'#]+?\.org)\b/g),
        ([, target = '']) => target,
      );
      // An address on a forge ends in the file's path.
      const leadsThere = (target: string): boolean =>
        /^https?:/.test(target)
          ? target.endsWith(`/${files.name(document)}`)
          : resolveFrom(source.path, decoded(target)) === document;
      if (!targets.some(leadsThere)) return;
      report.add(at({ file: holder, number: index + 1, text }), {
        code: 'broken-link',
        message: `this leads to ${files.name(document)}, which now has directives in the place of its code`,
        hint: `link to the page: ${relativePath(path.dirname(holder), page)}`,
      });
    });
  }
}
