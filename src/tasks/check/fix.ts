import type { CheckOptions, Output } from '../../api.js';
import type { Code, Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { edited } from '../../base/files/source.js';
import { writeAll } from '../../base/files/write.js';
import { composeChosen } from '../../pipeline/project/documents.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { build } from '../publish/build.js';
import { check } from './check.js';
import { mendsFor } from './mend.js';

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

/** What only writing can find, so that the last check would not repeat it. */
const writingCodes: Code[] = ['write-failed', 'unsafe-output', 'bad-encoding'];

/** Rewrites the directives that have exactly one mend, and tells whether any line numbers are still wrong. */
function mendDirectives(project: Project, options: CheckOptions): { fixes: Fix[]; hasDrift: boolean } {
  const { files } = project;
  const references = composeChosen(project, project.required(), options).chosen.flatMap(
    ({ woven }) => woven.references,
  );
  const { mends: all, hasDrift } = mendsFor(project, references, options.since);
  const editsIn = (file: string): Buffer =>
    edited(
      files.read(file),
      all
        .filter((mend) => mend.file === file)
        .map(({ number, after }) => ({ line: number, count: 1, lines: [after] })),
    );
  writeAll([...new Set(all.map(({ file }) => file))].map((file) => ({ path: file, bytes: editsIn(file) })));
  return {
    hasDrift,
    fixes: all.map(({ file, number, text, after }) => ({
      file: project.display(file),
      line: number,
      before: text,
      after,
    })),
  };
}

/** Mends, rebuilds, and checks what is left. Each step reads the files anew, since the one before changes them. */
export async function fix(options: CheckOptions): Promise<FixResult> {
  const mended = await collecting(options, { fixes: [] as Fix[], hasDrift: true }, (report) =>
    mendDirectives(new Project(options, report), options),
  );
  const built = mended.hasDrift ? { outputs: [], diagnostics: [] } : await build(options);
  const { diagnostics } = await check(options);
  const refusals = [...mended.diagnostics, ...built.diagnostics].filter(
    ({ code, message }) => writingCodes.includes(code) && !diagnostics.some((each) => each.message === message),
  );
  return { fixes: mended.fixes, outputs: built.outputs, diagnostics: [...refusals, ...diagnostics] };
}
