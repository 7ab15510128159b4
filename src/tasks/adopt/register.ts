// Makes bare `build`, `coverage` and the hook serve a document that they would not find by themselves.

import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { edited, sourceFrom } from '../../base/files/source.js';
import type { Write } from '../../base/files/write.js';
import { configName } from '../../pipeline/project/config.js';
import { defaultDocuments, type Project } from '../../pipeline/project/project.js';
import { directiveLine } from '../../syntax/directive/parse.js';
import { renewsItself } from '../../syntax/markdown/keywords.js';
import { documentsInSubfolders } from '../hook/documents.js';
import type { Readme } from './readme.js';

const textIn = (file: string, files: Files): string => orNothing(() => files.read(file))?.text ?? '';
const leadsTo = (file: string, document: string, files: Files): boolean =>
  orNothing(() => files.confine(file)) === document;

/** The default document at the top of the project, once `document` is there. */
function defaultAtTop({ files }: Project, document: string): string | undefined {
  return defaultDocuments
    .map((name) => path.join(files.root, name))
    .find(
      (file) =>
        leadsTo(file, document, files) || (files.kind(file) === 'file' && !isGenerated(textIn(file, files))),
    );
}

/** The path by which bare `build` finds the document without being told, if it does. It may be a link's. */
function nameFound(project: Project, document: string): string | undefined {
  const { files, config, cwd } = project;
  const found = config.documents
    ? (orNothing(() => project.configured('documents')) ?? [])
    : [defaultAtTop(project, document) ?? path.join(cwd, 'config.org')];
  return found.find((file) => leadsTo(file, document, files));
}

/** The path that bare `build` and the hook will name the document's outputs after. */
export const servedName = (project: Project, document: string): string =>
  nameFound(project, document) ?? document;

/** The documents that bare `build` uses now. */
function othersServed(project: Project, document: string): string[] {
  const { files, config } = project;
  if (config.documents) return config.documents;
  const atTop = defaultAtTop(project, document);
  if (!atTop) return documentsInSubfolders(project).map((file) => files.name(file));
  // A README.org that was never built is only a README.
  const isInUse =
    directiveLine.test(textIn(atTop, files)) || isGenerated(textIn(path.join(files.root, 'README.md'), files));
  return isInUse ? [files.name(atTop)] : [];
}

/** The change to `orgweave.json`, if one is needed. A README with blocks goes on being renewed, in its copy if the page takes its place. */
export function registerWrites(project: Project, document: string, readme?: Readme): Write[] {
  const { files, config } = project;
  const withBlocks = (orNothing(() => project.chosen()) ?? []).filter((file) =>
    orNothing(() => renewsItself(files.read(file))),
  );
  const replaced = readme?.copy && withBlocks.includes(readme.source.path) ? readme : undefined;
  if (nameFound(project, document) !== undefined && !replaced && (config.documents || withBlocks.length === 0))
    return [];
  const others = [...othersServed(project, document), ...withBlocks.map((file) => files.name(file))].map(
    (name) => (replaced?.copy && name === replaced.source.name ? files.name(replaced.copy.path) : name),
  );
  // A new file takes the place of the environment's settings, so they move into it.
  const { file: _, ...settings } = config;
  const documents = [...new Set([...others, files.name(document).replace(/^!/, './!')])];

  const file = files.confine(path.join(files.root, configName));
  const saved = sourceFrom(files.peek(file) ?? Buffer.from('{}\n'), file, configName);
  const indentation = /^[ \t]+/m.exec(saved.text)?.[0] ?? '  ';
  const lines = JSON.stringify({ ...settings, documents }, undefined, indentation).split('\n');
  return [{ path: file, bytes: edited(saved, [{ line: 1, count: saved.lines.length, lines }]) }];
}
