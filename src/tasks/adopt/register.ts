// This module adds a document to `orgweave.json`, so that `build`, `coverage` and the git hook find the
// document without being given its name.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { applyLineEdits, sourceFromBytes } from '../../base/files/source.js';
import type { FileWrite } from '../../base/files/write.js';
import { configFileName } from '../../pipeline/project/config.js';
import { defaultDocumentNames, type Project } from '../../pipeline/project/project.js';
import { directiveLinePattern } from '../../syntax/directive/parse.js';
import { isItsOwnOutput } from '../../syntax/markdown/keywords.js';
import { findDocumentsInSubfolders } from '../hook/documents.js';
import type { ReadmeAsIntroduction } from './readme.js';

const textIn = (file: string, files: Files): string =>
  undefinedOnExpectedError(() => files.read(file))?.text ?? '';
const resolvesTo = (file: string, document: string, files: Files): boolean =>
  undefinedOnExpectedError(() => files.resolveInProject(file)) === document;

/**
 * Return the file in the project's root that `orgweave build` will pick by default, such as `config.org`. Treat
 * `document` as present even if it has not been written yet.
 */
function defaultDocumentAtRoot({ files }: Project, document: string): string | undefined {
  return defaultDocumentNames
    .map((name) => path.join(files.root, name))
    .find(
      (file) =>
        resolvesTo(file, document, files) ||
        (files.kind(file) === 'file' && !hasOrgweaveBanner(textIn(file, files))),
    );
}

/**
 * Check whether a plain `orgweave build` would find the document. If so, return the path that the build would
 * use, which may be a symbolic link to the document.
 */
function discoveredPathOf(project: Project, document: string): string | undefined {
  const { files, config, cwd } = project;
  const found = config.documents
    ? (undefinedOnExpectedError(() => project.configuredDocuments('documents')) ?? [])
    : [defaultDocumentAtRoot(project, document) ?? path.join(cwd, 'config.org')];
  return found.find((file) => resolvesTo(file, document, files));
}

/**
 * Return the path that `orgweave build` and the git hook will use for the document. This may be a symbolic link
 * to the document, and the outputs are then named after the link.
 */
export const resolveDocumentPathForBuild = (project: Project, document: string): string =>
  discoveredPathOf(project, document) ?? document;

/** Return the documents that `orgweave build` without arguments currently builds. */
function documentsBuiltByDefault(project: Project, document: string): string[] {
  const { files, config } = project;
  if (config.documents) return config.documents;
  const atTop = defaultDocumentAtRoot(project, document);
  if (!atTop) return findDocumentsInSubfolders(project).map((file) => files.name(file));
  // A file such as `README.org` may have a default name and still be an ordinary Org file. Count it as a
  // document only if it has a directive, or if `README.md` is generated.
  const isInUse =
    directiveLinePattern.test(textIn(atTop, files)) ||
    hasOrgweaveBanner(textIn(path.join(files.root, 'README.md'), files));
  return isInUse ? [files.name(atTop)] : [];
}

/**
 * Return the write that adds the document to the `documents` list in `orgweave.json`, if that is needed.
 *
 * A Markdown README with directives is a document too, so the README is also listed. If the generated page
 * overwrites the README, its directives move to `intro.md`, and `intro.md` is listed instead.
 */
export function planAddingDocumentToConfig(
  project: Project,
  document: string,
  readme?: ReadmeAsIntroduction,
): FileWrite[] {
  const { files, config } = project;
  const withBlocks = (undefinedOnExpectedError(() => project.chosenDocuments()) ?? []).filter((file) =>
    undefinedOnExpectedError(() => isItsOwnOutput(files.read(file))),
  );
  const replaced = readme?.copy && withBlocks.includes(readme.source.path) ? readme : undefined;
  if (
    discoveredPathOf(project, document) !== undefined &&
    !replaced &&
    (config.documents || withBlocks.length === 0)
  )
    return [];
  const others = [
    ...documentsBuiltByDefault(project, document),
    ...withBlocks.map((file) => files.name(file)),
  ].map((name) => (replaced?.copy && name === replaced.source.name ? files.name(replaced.copy.path) : name));
  // Once `orgweave.json` exists, settings are no longer read from the environment. So copy the current settings
  // into the new file.
  const { file: _, ...settings } = config;
  const documents = [...new Set([...others, files.name(document).replace(/^!/, './!')])];

  const file = files.resolveInProject(path.join(files.root, configFileName));
  const saved = sourceFromBytes(files.peek(file) ?? Buffer.from('{}\n'), file, configFileName);
  const indentation = /^[ \t]+/m.exec(saved.text)?.[0] ?? '  ';
  const lines = JSON.stringify({ ...settings, documents }, undefined, indentation).split('\n');
  return [{ path: file, bytes: applyLineEdits(saved, [{ line: 1, count: saved.lines.length, lines }]) }];
}
