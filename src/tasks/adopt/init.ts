import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Failure, locating } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { expandPatterns, needsMatching } from '../../base/files/glob.js';
import { edited, regionOf, type Source } from '../../base/files/source.js';
import { overlay } from '../../base/files/store.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { Documents } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { headerOf } from '../../pipeline/weave/prose.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { compose, headline, keyword, type OrgNode, text } from '../../syntax/org/compose.js';
import { headingText } from '../../syntax/org/literal.js';
import { mark } from './mark.js';
import { linkTo } from './naming.js';
import { type Part, partsOf, usablePairs } from './sections.js';

export interface InitOptions extends Omit<ProjectOptions, 'documents'> {
  /** Names or globs. By default `early-init.el` and `init.el`, else every `.el` file of the folder. */
  sources?: readonly string[];
  mark?: boolean;
}

export interface InitResult {
  written: string[];
  diagnostics: Diagnostic[];
}

const blankLine = text('\n');

function nodesOf(parts: Part[], level: number): OrgNode[] {
  return parts.flatMap(({ title, depth, directives }) => [
    blankLine,
    ...(title === undefined ? [] : [headline(level + depth, headingText(title))]),
    ...directives.map((directive) => keyword('transclude', directive)),
  ]);
}

function defaultSources({ files, cwd }: Project): string[] {
  const usual = ['early-init.el', 'init.el'].filter((name) => files.kind(path.join(cwd, name)) === 'file');
  if (usual.length > 0) return usual;
  if (files.list(cwd).some((file) => path.dirname(file) === cwd && file.endsWith('.el'))) return ['*.el'];
  throw new UsageError('there is no init.el here; name the files to document');
}

const hasText = (source: Source): boolean =>
  rolesOf(source).some(({ kind }) => kind === 'code' || kind === 'prose');

/** Writes a first `config.org`, after making sure that it builds. */
export function init(options: InitOptions): Promise<InitResult> {
  return collecting<Pick<InitResult, 'written'>>(options, { written: [] }, (report) => {
    const project = new Project(options, report);
    const { files, cwd } = project;
    const document = files.confine(path.join(cwd, 'config.org'));
    if (files.kind(document) !== 'missing') {
      throw new Failure('unsafe-output', 'config.org exists already', {
        hint: 'move it away to start anew',
        place: atFile(document),
      });
    }
    const patterns = options.sources?.length ? options.sources : defaultSources(project);
    const read = (file: string): Source[] => locating(atFile(file), () => [files.read(file)].filter(hasText));
    const all = [...new Set(expandPatterns(files, cwd, patterns).flatMap(read))];
    const waiting = new Set(all);
    const writes: Write[] = [];

    const nodesFor = (source: Source): OrgNode[] => {
      // A file shown whole has its header line for a heading.
      const hasOwnHeading =
        !options.mark && usablePairs(source).length === 0 && headerOf(regionOf(source)) !== undefined;
      const needsHeading = all.length > 1 && !hasOwnHeading;
      const level = needsHeading ? 2 : 1;
      const { edits, parts } = options.mark
        ? mark(source, document)
        : { edits: [], parts: partsOf(source, document, level) };
      if (edits.length > 0) writes.push({ path: source.path, bytes: edited(source, edits) });
      return [
        ...(needsHeading ? [blankLine, headline(1, headingText(source.name))] : []),
        ...nodesOf(parts, level),
      ];
    };
    const nodes = patterns
      .filter((pattern) => !pattern.startsWith('!'))
      .flatMap((pattern) => {
        const matched = expandPatterns(files, cwd, [pattern]).flatMap(read);
        const sources = matched.filter((source) => waiting.delete(source));
        // Kept as a glob, it will show the files that are added later too.
        const staysGlob =
          !options.mark &&
          needsMatching(files, cwd, pattern) &&
          sources.length === matched.length &&
          sources.every((each) => languageOf(each).lineComment && usablePairs(each).length === 0);
        if (!staysGlob) return sources.flatMap(nodesFor);
        return [
          blankLine,
          keyword('transclude', `${linkTo(document, path.resolve(cwd, pattern))} :prose :level 1`),
        ];
      });

    const title = all.some((source) => languageOf(source).lisp === 'emacs')
      ? 'Emacs configuration'
      : 'Configuration';
    writes.push({
      path: document,
      bytes: Buffer.from(
        compose([keyword('title', title), keyword('export_file_name', 'README.md'), ...nodes]),
      ),
    });
    const pending = new Map(writes.map((write) => [write.path, write.bytes]));
    report.include(new Documents([document], files.over(overlay(files.store, pending)), {}).reportOf(document));
    if (report.failed) return { written: [] };
    writeAll(writes);
    return { written: writes.map((write) => project.display(write.path)) };
  });
}
