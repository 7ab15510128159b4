// Makes bare `build`, `coverage` and the hook serve a document that they would not find by themselves.

import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { isGenerated } from '../../base/files/banner.js';
import { edited, sourceFrom } from '../../base/files/source.js';
import type { Write } from '../../base/files/write.js';
import { configName } from '../../pipeline/project/config.js';
import { defaultDocuments, type Project } from '../../pipeline/project/project.js';
import { directiveLine } from '../../syntax/directive/parse.js';
import { documentsInSubfolders } from '../hook/documents.js';

/** The documents that bare `build` uses now. Undefined if it would find the new one too. */
function othersServed(project: Project, document: string): string[] | undefined {
  const { files, config, cwd } = project;
  const isIt = (file: string): boolean => orNothing(() => files.confine(file)) === document;
  const textIn = (file: string): string => orNothing(() => files.read(file))?.text ?? '';
  if (config.documents)
    return orNothing(() => project.configured('documents'))?.some(isIt) ? undefined : config.documents;

  const atTop = defaultDocuments
    .map((name) => path.join(files.root, name))
    .find((file) => isIt(file) || (files.kind(file) === 'file' && !isGenerated(textIn(file))));
  if (isIt(atTop ?? path.join(cwd, 'config.org'))) return undefined;
  if (!atTop) return documentsInSubfolders(project).map((file) => files.name(file));
  // A README.org that was never built is only a README.
  const isInUse = directiveLine.test(textIn(atTop)) || isGenerated(textIn(path.join(files.root, 'README.md')));
  return isInUse ? [files.name(atTop)] : [];
}

/** The change to `orgweave.json`, if one is needed. */
export function registerWrites(project: Project, document: string): Write[] {
  const { files, config } = project;
  const others = othersServed(project, document);
  if (!others) return [];
  // A new file takes the place of the environment's settings, so they move into it.
  const { file: _, ...settings } = config;
  const documents = [...new Set([...others, files.name(document).replace(/^!/, './!')])];

  const file = files.confine(path.join(files.root, configName));
  const saved = sourceFrom(files.peek(file) ?? Buffer.from('{}\n'), file, configName);
  const indentation = /^[ \t]+/m.exec(saved.text)?.[0] ?? '  ';
  const lines = JSON.stringify({ ...settings, documents }, undefined, indentation).split('\n');
  return [{ path: file, bytes: edited(saved, [{ line: 1, count: saved.lines.length, lines }]) }];
}
