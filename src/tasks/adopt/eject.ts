import type { ProjectOptions } from '../../api.js';
import { at, atFile, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { Failure, quietly, type Report } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import type { Files } from '../../base/files/files.js';
import { withExtension } from '../../base/files/paths.js';
import { edited, type Source, sourceFrom } from '../../base/files/source.js';
import { overlay } from '../../base/files/store.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { Project } from '../../pipeline/project/project.js';
import { collecting } from '../../pipeline/project/run.js';
import { bodyOf, hasSwitch, labelPattern, sourceBlocks } from '../../syntax/babel/blocks.js';
import { languageNamed } from '../../syntax/code/languages.js';
import { linesInStrings } from '../../syntax/code/lines.js';
import { parseTransclude } from '../../syntax/directive/transclude.js';
import { orgOf } from '../../syntax/org/parse.js';
import { readSettings, type Settings } from '../../syntax/org/settings.js';
import { selectionIn } from '../check/base.js';
import { unifiedDiff } from '../check/stale.js';
import { protect } from '../publish/overwrite.js';
import { textOfFile } from '../tangle/plan.js';
import { tangledFiles } from '../tangle/tangle.js';
import { type Conversion, insideOut } from './inside-out.js';

export interface EjectOptions extends ProjectOptions {
  dryRun?: boolean;
  force?: boolean;
}

export interface EjectResult {
  /** What was written, or with `dryRun` would be. */
  changes: { file: string; diff: string }[];
  diagnostics: Diagnostic[];
}

/** Reads the new files back as a build will: they must hold the tangled code, and each directive must show its block. */
function verify({ target, markerLines, directives }: Conversion, after: Files, document: Source): void {
  const source = after.read(target.path);
  const code = source.lines
    .filter((_, index) => !markerLines.has(index + 1))
    .map((line) => `${line}\n`)
    .join('');
  if (code !== textOfFile(target) || [...markerLines].some((line) => linesInStrings(source).has(line))) {
    throw new Failure(
      'cannot-convert',
      `with markers in it, ${source.name} would not hold the code that tangling gives`,
    );
  }
  for (const { piece, edit } of directives) {
    const [text] = edit.lines;
    if (text === undefined) continue;
    const shown = selectionIn(after, parseTransclude({ text, file: document.path, number: edit.line }))?.region
      .text;
    if (shown === piece.code) continue;
    throw new Failure('cannot-convert', 'no directive would show exactly this block', {
      place: at(piece.block.element.line),
    });
  }
}

/** A file that is there already keeps its encoding and line ends. */
function writeFor({ target: { path, mode }, bytes }: Conversion, files: Files): Write {
  const old = quietly(() => files.read(path));
  const { lines } = sourceFrom(bytes, path, files.name(path));
  return {
    path,
    mode,
    bytes: old?.lines.length ? edited(old, [{ line: 1, count: old.lines.length, lines }]) : bytes,
  };
}

/** Says where the page will not be as it was. */
function reportChanges({ directives }: Conversion, report: Report): void {
  for (const {
    piece: { block, code },
  } of directives) {
    const warn = (message: string, hint: string): void =>
      report.add(at(block.element.line), { code: 'partly-converted', message, hint });
    const body = bodyOf(block.element);
    const expanded = (body.match(/<<\S.{0,200}?>>/g) ?? []).filter((reference) => !code.includes(reference));
    if (expanded.length > 0) {
      warn(
        `this moves with ${expanded.join(', ')} expanded, and the page will show all of that code`,
        'the blocks behind it stay in the document, as copies; if any is private, move it out of these markers',
      );
    }
    if (hasSwitch(block.switches, 'r') && labelPattern(block.switches).test(body)) {
      warn('this moves without its (ref:) labels', 'links to them need another target');
    }
  }
}

/** `org-babel-load-file` tangles Emacs Lisp blocks that do not ask for it, and `eject` cannot know that it is used. */
const loadFileHint =
  'if org-babel-load-file loads this document, first add: #+property: header-args:emacs-lisp :tangle yes';

function reportUnasked(document: Source, settings: Settings, report: Report): void {
  for (const { element, section, language, arguments: given, name } of sourceBlocks(
    orgOf(document),
    settings,
  )) {
    if (
      languageNamed(language).lisp !== 'emacs' ||
      given.has('tangle') ||
      given.has('noweb-ref') ||
      name ||
      settings.isCommented(section)
    ) {
      continue;
    }
    report.add(at(element.line), {
      code: 'partly-converted',
      message: 'this block has no :tangle, so it stays here and is in no file',
      hint: loadFileHint,
    });
  }
}

/** Moves a document's tangled code out to its files, and leaves directives in its place. */
export function eject(options: EjectOptions): Promise<EjectResult> {
  return collecting<Pick<EjectResult, 'changes'>>(options, { changes: [] }, (report) => {
    const project = new Project(options, report);
    const { files } = project;
    const [file = '', more] = project.required('tangle');
    if (more) throw new UsageError('eject converts one document at a time; name it');
    const targets = tangledFiles(project, [file]);
    if (report.failed) return { changes: [] };
    if (targets.length === 0) {
      throw new Failure('cannot-convert', 'no block of this document is tangled', {
        hint: loadFileHint,
        place: atFile(file),
      });
    }

    const document = files.read(file);
    const settings = readSettings(orgOf(document), files, report);
    if (targets.some(({ path }) => path === withExtension(document.path, 'el'))) {
      reportUnasked(document, settings, report);
    }
    const conversions = targets.map((target) =>
      insideOut(target, files.name(target.path), document, settings, report),
    );
    const writes: Write[] = [
      ...conversions.map((conversion) => writeFor(conversion, files)),
      {
        path: document.path,
        bytes: edited(
          document,
          conversions.flatMap(({ directives }) => directives.map(({ edit }) => edit)),
        ),
      },
    ];
    const after = files.over(overlay(files.store, new Map(writes.map(({ path, bytes }) => [path, bytes]))));
    for (const conversion of conversions) {
      const { target } = conversion;
      report.attempt(target.place, () => verify(conversion, after, document));
      reportChanges(conversion, report);
      if (!options.force && quietly(() => files.read(target.path))?.text !== textOfFile(target)) {
        protect(files, target.path, report);
      }
    }
    if (!options.force) protect(files, document.path, report);
    if (report.failed) return { changes: [] };

    const changes = writes.map(({ path }) => {
      const before = quietly(() => files.read(path))?.text ?? '';
      return {
        file: project.display(path),
        diff: unifiedDiff(files.name(path), before, after.read(path).text),
      };
    });
    if (!options.dryRun) writeAll(writes);
    return { changes };
  });
}
