// This module detects a config that is tangled from an Org document.

import path from 'node:path';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { folderContainsPath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { ModuleDiscoveryResult } from '../../pipeline/modules/modules.js';
import { findModules } from '../../pipeline/modules/modules.js';
import { isInCacheOrStateFolder } from '../../syntax/code/config.js';
import {
  baseNamesOfLispStrings,
  doesElispLoadOrgDocument,
  emacsConfigKind,
} from '../../syntax/languages/emacs-lisp/org.js';
import { analyseDocumentTangling, type TangledFile } from '../tangle/plan.js';

/**
 * Find the Lisp file that loads a document with `org-babel-load-file`. That function tangles the document's
 * Emacs Lisp blocks even if they have no `:tangle`.
 */
export function findOrgBabelLoadFileCaller(
  document: string,
  files: Files,
  modules?: readonly string[],
): Source | undefined {
  const folders = new Set([path.dirname(document), files.root]);
  return (modules ?? [...folders].flatMap((folder) => findModules(files, folder).modules))
    .flatMap((file) => undefinedOnExpectedError(() => files.read(file)) ?? [])
    .find((source) => doesElispLoadOrgDocument(source, document));
}

/**
 * Return the Org documents that the config's code is tangled from, each with the files that it tangles to. Skip
 * a document whose code is not part of the config, such as a tutorial or a note.
 */
export function findLiterateConfigDocuments(
  files: Files,
  { modules, configs, folder, ownFiles }: ModuleDiscoveryResult,
): { document: string; targets: TangledFile[] }[] {
  const mentionedNames = modules
    .flatMap((file) => undefinedOnExpectedError(() => files.read(file)) ?? [])
    .flatMap(baseNamesOfLispStrings);
  const base = configs.find(({ kind }) => kind === emacsConfigKind)?.base ?? folder;
  const documents = ownFiles.filter(
    (file) => file.endsWith('.org') && folderContainsPath(base, file) && !isInCacheOrStateFolder(base, file),
  );
  const isConfig = (file: string): boolean =>
    modules.includes(file) || emacsConfigKind.startUpFiles.includes(path.basename(file));
  const seen = new Set<string>();
  return documents.flatMap((document) => {
    const source = undefinedOnExpectedError(() => files.read(document));
    if (!source || seen.has(source.path) || !/#\+begin_src/i.test(source.text)) return [];
    seen.add(source.path);
    const isLoaded = findOrgBabelLoadFileCaller(source.path, files, modules) !== undefined;
    const survey = undefinedOnExpectedError(() =>
      analyseDocumentTangling(source, files, { isLoaded }, new Report()),
    );
    const { targets = [], refusals = [] } = survey ?? {};
    const written = [
      ...targets.map((target) => target.path),
      ...refusals.map(({ block }) => block.arguments.get('tangle')?.value ?? ''),
    ];
    const isNamed = (file: string): boolean =>
      /\.(?:el|org)$/.test(file) && mentionedNames.includes(path.basename(file));
    const feedsConfig =
      modules.length === 0 || isNamed(source.path) || written.some((file) => isConfig(file) || isNamed(file));
    return written.length > 0 && feedsConfig ? [{ document: source.path, targets }] : [];
  });
}
