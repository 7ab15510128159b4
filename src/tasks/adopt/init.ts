// `init`: chooses the files for a first document, and writes it together with its page.

import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { atFile, type Code, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Failure, locating, quietly } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { expandPatterns, needsMatching } from '../../base/files/glob.js';
import type { Source } from '../../base/files/source.js';
import { overlay } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { shellWord } from '../../base/git/shell.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting, Stop } from '../../pipeline/project/run.js';
import { rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { Overwriter } from '../publish/overwrite.js';
import { permitted } from '../publish/permitted.js';
import { publish } from '../publish/publish.js';
import { transcludedBy } from '../tangle/tangle.js';
import { findModules, initFiles, type LeftOut, type Modules } from './modules.js';
import { type Entry, firstPage, sourcesIn } from './page.js';
import { handWritten, reportKept } from './readme.js';
import { registration } from './register.js';
import { usablePairs } from './sections.js';
import { tangledDocuments } from './tangled.js';

export interface InitOptions extends Omit<ProjectOptions, 'documents'> {
  /** Names or globs. By default, the init files and their modules. */
  sources?: readonly string[];
  mark?: boolean;
}

export interface InitResult {
  written: string[];
  /** What bare `init` found and does not show. A folder's name ends in a slash. */
  leftOut: { file: string; reason: string }[];
  isInRepository: boolean;
  diagnostics: Diagnostic[];
}

/** Stops where the config is tangled, with the command for that. */
function refuseIfTangled(project: Project, found: Modules, code: Code): void {
  const { files, report, repository } = project;
  const tangled = tangledDocuments(files, found);
  for (const { document, targets } of tangled) {
    const isIgnored = targets.some((target) => files.store.isIgnored(target.path));
    const name = shellWord(project.display(document).replace(/^-/, './-'));
    const command = ['orgweave eject', name, isIgnored && '--unignore', !repository && '--force'];
    report.add(atFile(document), {
      code,
      message: `this config is tangled from ${files.name(document)}, so eject is the way to bring it in`,
      hint: `${repository ? 'commit' : 'back it up'}, then run: ${command.filter(Boolean).join(' ')}`,
    });
  }
  if (tangled.length > 0) throw new Stop();
}

/** Stops where the config has a document already. Naming the files overrules all but `config.org` itself. */
function refuseIfDocumented(project: Project, document: string, found: Modules | undefined): void {
  const { files } = project;
  if (files.kind(document) !== 'missing') {
    refuseIfTangled(project, found ?? findModules(files, project.cwd), 'unsafe-output');
    const hint = 'run "orgweave build", or move it away to start anew';
    throw new Failure('unsafe-output', 'config.org exists already', { hint, place: atFile(document) });
  }
  if (!found) return;
  refuseIfTangled(project, found, 'cannot-convert');
  const showsConfig = (file: string): boolean =>
    transcludedBy(files.read(file), files).some((each) => found.modules.includes(each));
  const other = quietly(() => project.chosen().find(showsConfig));
  if (!other) return;
  const hint = 'run "orgweave build", or name the files for a second document';
  throw new Failure('unsafe-output', `${files.name(other)} shows this config already`, {
    hint,
    place: atFile(other),
  });
}

/** The file, unless it has nothing to show. */
function shown({ files }: Project, file: string): Source[] {
  const hasText = (source: Source): boolean =>
    rolesOf(source).some(({ kind }) => kind === 'code' || kind === 'prose');
  return locating(atFile(file), () => [files.read(file)].filter(hasText));
}

function namedEntries(project: Project, patterns: readonly string[], marks: boolean): Entry[] {
  const { files, cwd } = project;
  const sourcesOf = (some: readonly string[]): Source[] =>
    expandPatterns(files, cwd, some).flatMap((file) => shown(project, file));
  const waiting = new Set(sourcesOf(patterns));
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern): Entry[] => {
      const matched = sourcesOf([pattern]);
      const sources = matched.filter((source) => waiting.delete(source));
      const staysGlob =
        !marks &&
        needsMatching(files, cwd, pattern) &&
        sources.length === matched.length &&
        sources.every((each) => languageOf(each).lineComment && usablePairs(each).length === 0);
      return staysGlob
        ? [{ glob: path.resolve(cwd, pattern), sources }]
        : sources.map((source) => ({ source }));
    });
}

function foundEntries(project: Project, { modules, leftOut }: Modules): Entry[] {
  if (modules.length === 0) {
    const main = leftOut.find((each) => initFiles.includes(path.basename(each.path)));
    const cause = main
      ? `${project.display(main.path)} is left out (${main.reason})`
      : 'there is no init.el here';
    throw new UsageError(`${cause}; name the files to document`);
  }
  return [...new Set(modules.flatMap((file) => shown(project, file)))].map((source) => ({ source }));
}

function mainOf(entries: readonly Entry[], found: Modules | undefined, { files }: Project): Source | undefined {
  const sources = sourcesIn(entries);
  if (found) return sources.find((source) => found.main && source === files.read(found.main));
  return initFiles.flatMap((name) => sources.filter((source) => path.basename(source.path) === name)).at(-1);
}

/** What a build would write once `pending` is on the disk. */
async function outputsAfter(pending: readonly Write[], document: string, project: Project): Promise<Write[]> {
  const { files, report } = project;
  const store = overlay(files.store, new Map(pending.map((write) => [write.path, write.bytes])));
  const after = project.over(store, report);
  const { products, chosen } = await publish(after, [document], {});
  return permitted(after, products, chosen);
}

/** Writes a first `config.org` and builds it: all of the files, or none. */
export function init(options: InitOptions): Promise<InitResult> {
  const nothing = { written: [], leftOut: [], isInRepository: false };
  return collecting<Omit<InitResult, 'diagnostics'>>(options, nothing, async (report) => {
    const project = new Project(options, report);
    const { files, cwd, repository } = project;
    const { sources: patterns = [], mark = false } = options;
    const document = files.confine(path.join(cwd, 'config.org'));
    const found = patterns.length > 0 ? undefined : findModules(files, cwd);
    refuseIfDocumented(project, document, found);

    const entries = found ? foundEntries(project, found) : namedEntries(project, patterns, mark);
    const readme = handWritten(document, files);
    const pending = [
      ...(readme?.copy ? [readme.copy] : []),
      ...firstPage({ document, entries, main: mainOf(entries, found, project), readme, mark }, files),
      ...registration(project, document),
    ];
    const outputs = await outputsAfter(pending, document, project);
    const others = outputs.map((output) => output.path).filter((file) => file !== readme?.source.path);
    const overwriter = new Overwriter(project, 'build');
    if (!others.every((file) => overwriter.mayReplace(file)) || report.failed) return nothing;
    overwriter.write([...pending, ...outputs], outputs);
    if (readme && others.length < outputs.length) reportKept(readme, project);

    const spelled = ({ path: file }: LeftOut): string =>
      project.display(file) + (files.kind(file) === 'folder' ? '/' : '');
    return {
      written: [...pending, ...outputs].map((write) => project.display(write.path)),
      leftOut: (found?.leftOut ?? []).map((each) => ({ file: spelled(each), reason: each.reason })),
      isInRepository: repository !== undefined,
    };
  });
}
