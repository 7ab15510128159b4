// Recognises a config that is tangled from an Org document.

import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import type { Source } from '../../base/files/source.js';
import { initFiles } from '../../pipeline/modules/emacs.js';
import { stringsIn } from '../../pipeline/modules/lisp-loads.js';
import type { Modules } from '../../pipeline/modules/modules.js';
import { findModules } from '../../pipeline/modules/modules.js';
import { headOf, readingOf, textOf } from '../../syntax/code/lisp/read.js';
import { descend } from '../../syntax/code/reader.js';
import { surveyTangle, type TangledFile } from '../tangle/plan.js';

function loadsDocument(source: Source, document: string): boolean {
  const { forms } = readingOf(source);
  const name = path.basename(document);
  const hasSymbol = (symbol: string, within = forms): boolean =>
    descend(within).some((form) => form.kind === 'atom' && textOf(source.text, form) === symbol);
  const isNamed = stringsIn(source, forms).some((text) => path.posix.basename(text) === name);
  if (isNamed && hasSymbol('org-babel-load-file')) return true;
  // Doom's "literate" module does the same for config.org.
  const doomModules = forms.filter((form) => headOf(source.text, form) === 'doom!');
  return name === 'config.org' && hasSymbol('literate', doomModules);
}

/** The Lisp file that has Emacs tangle the document's Emacs Lisp and load it, `:tangle` or not. */
export function loaderOf(document: string, files: Files, modules?: readonly string[]): Source | undefined {
  const folders = new Set([path.dirname(document), files.root]);
  return (modules ?? [...folders].flatMap((folder) => findModules(files, folder).modules))
    .flatMap((file) => orNothing(() => files.read(file)) ?? [])
    .find((source) => loadsDocument(source, document));
}

/** The documents that the config's code comes from, and what each tangles to. A tutorial or a note is not one. */
export function tangledDocuments(
  files: Files,
  { modules, documents }: Modules,
): { document: string; targets: TangledFile[] }[] {
  const named = modules
    .flatMap((file) => orNothing(() => files.read(file)) ?? [])
    .flatMap((source) => stringsIn(source, readingOf(source).forms))
    .map((text) => path.posix.basename(text));
  const isConfig = (file: string): boolean => modules.includes(file) || initFiles.includes(path.basename(file));
  const seen = new Set<string>();
  return documents.flatMap((document) => {
    const source = orNothing(() => files.read(document));
    if (!source || seen.has(source.path) || !/#\+begin_src/i.test(source.text)) return [];
    seen.add(source.path);
    const isLoaded = loaderOf(source.path, files, modules) !== undefined;
    const survey = orNothing(() => surveyTangle(source, files, { isLoaded }, new Report()));
    const { targets = [], refusals = [] } = survey ?? {};
    const written = [
      ...targets.map((target) => target.path),
      ...refusals.map(({ block }) => block.arguments.get('tangle')?.value ?? ''),
    ];
    const isNamed = (file: string): boolean =>
      /\.(?:el|org)$/.test(file) && named.includes(path.basename(file));
    const isSource =
      modules.length === 0 || isNamed(source.path) || written.some((file) => isConfig(file) || isNamed(file));
    return written.length > 0 && isSource ? [{ document: source.path, targets }] : [];
  });
}
