// `check --fix`: writes the mends, rebuilds, and checks what is left.
import type { CheckOptions, Output } from '../../api.js';
import { groupBy } from '../../base/collections/group.js';
import { atFile, type Code, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Files } from '../../base/files/files.js';
import { edited } from '../../base/files/source.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { composeChosen } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { build } from '../publish/build.js';
import { Base, type Revisions, sourcesIn } from './base.js';
import { checkWith } from './check.js';
import { type Mend, mendsFor } from './mend.js';
import { type LogEntry, writeLog } from './mend-log.js';
import { checking } from './unchecked.js';

export interface Fix {
  file: string;
  line: number;
  before: string;
  after: string;
}

export interface FixResult {
  fixes: Fix[];
  outputs: Output[];
  diagnostics: Diagnostic[];
}

/** What only mending and writing can find, so that the last check would not repeat it. */
const ownCodes: Code[] = [
  'write-failed',
  'unsafe-output',
  'bad-encoding',
  'git-failed',
  'not-checked',
  'replaced-file',
];

interface MendedFile extends Write {
  mends: Mend[];
}

function mendedFiles(files: Files, all: readonly Mend[]): MendedFile[] {
  return [...groupBy(all, ({ file }) => file)].map(([file, mends]) => {
    const edits = mends.map(({ number, after }) => ({ line: number, count: 1, lines: [after] }));
    return { path: file, bytes: edited(files.read(file), edits), mends };
  });
}

function logEntry(files: Files, base: Base, { path: file, bytes, mends }: MendedFile): LogEntry {
  const sources = mends.flatMap(({ mended }) => sourcesIn(files, mended));
  const contents = [...new Set(sources)].map((source) => [
    source.name,
    files.bytes(source.path).toString('base64'),
  ]);
  return {
    holder: files.name(file),
    committed: base.committedDirectives(file),
    lines: mends.map(({ number }) => number),
    contents: { ...Object.fromEntries(contents), [files.name(file)]: bytes.toString('base64') },
  };
}

/** Rewrites the directives that have exactly one mend, and tells whether any line numbers are still wrong. */
function mendDirectives(
  project: Project,
  options: CheckOptions,
  revisions: Revisions,
): { fixes: Fix[]; hasDrift: boolean } {
  const { files, repository } = project;
  const base = new Base(project, options.since, revisions);
  const references = composeChosen(project, project.required(), options).chosen.flatMap(
    ({ woven }) => woven.references,
  );
  const { mends, hasDrift } = mendsFor(project, references, base);
  const mended = mendedFiles(files, mends);
  writeAll(mended);
  if (repository && mended.length > 0) {
    checking(project.report, atFile(files.root), 'these mends for a second drift', () =>
      writeLog(repository, [...mended.map((each) => logEntry(files, base, each)), ...base.uncommittedMends()]),
    );
  }
  const fixes = mends.map(({ file, number, text, after }) => ({
    file: project.display(file),
    line: number,
    before: text,
    after,
  }));
  return { fixes, hasDrift };
}

/** Each step reads the files anew, since the one before changes them. Only the past stays the same. */
export async function fix(options: CheckOptions): Promise<FixResult> {
  const revisions: Revisions = new Map();
  const mended = await collecting(options, { fixes: [] as Fix[], hasDrift: true }, (report) =>
    mendDirectives(new Project(options, report), options, revisions),
  );
  const built = mended.hasDrift ? { outputs: [], diagnostics: [] } : await build(options);
  const { diagnostics } = await checkWith(options, revisions);
  const refusals = [...mended.diagnostics, ...built.diagnostics].filter(
    ({ code, message }) => ownCodes.includes(code) && !diagnostics.some((each) => each.message === message),
  );
  return { fixes: mended.fixes, outputs: built.outputs, diagnostics: [...refusals, ...diagnostics] };
}
