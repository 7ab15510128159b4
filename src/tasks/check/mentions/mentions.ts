// `stale-mention`: inline code names something that has left the code since the base revision.
import { atFile } from '../../../base/diagnostics/diagnostic.js';
import { quietly } from '../../../base/diagnostics/report.js';
import type { Files } from '../../../base/files/files.js';
import { resolveFrom } from '../../../base/files/paths.js';
import type { Source } from '../../../base/files/source.js';
import type { Document } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { type Base, type Revision, sourceIn } from '../base.js';
import { checking } from '../unchecked.js';
import { declaredIn, hasName, isProse, withSources } from './code.js';
import { type Mention, mentionsIn, placeOf } from './inline-code.js';
import { wordsIn } from './names.js';
import { type Change, renamedTo } from './rename.js';

/** The words that an edit may have taken out of the code. Most edits touch none that is mentioned, and need no parsing. */
function touchedWords(old: Source, now: Source | undefined): string[] {
  if (old.text === now?.text) return [];
  // Where comments span lines, a line can leave the code without changing.
  const isByLine = isProse(old) || languageOf(old).lisp === 'emacs';
  const kept = new Set(isByLine ? now?.lines : []);
  return old.lines.filter((line) => !kept.has(line)).flatMap(wordsIn);
}

/** The declarations of a source whose names the other revision does not have. */
function changesIn(source: Source, isInOther: (name: string) => boolean): (Change & { source: Source })[] {
  let neighbour = '';
  return declaredIn(source).flatMap((declaration) => {
    if (!isInOther(declaration.name)) return [{ ...declaration, source, place: `${source.name} ${neighbour}` }];
    neighbour = declaration.name;
    return [];
  });
}

function sourcesThen(files: Files, document: Document, revision: Revision): { old: Source[]; now: Source[] } {
  const { references } = document.woven;
  const read = references.flatMap(({ selections }) => selections.map(({ region }) => region.source));
  const present = [...new Set([files.read(document.path), ...read])];
  const all = withSources(
    revision.files,
    present.flatMap(({ path }) => sourceIn(revision.files, path) ?? []),
  );
  // A file that a directive still looks for has its own error, and has probably just moved.
  const sought = references
    .filter(({ selections }) => selections.length === 0)
    .map(({ directive }) => resolveFrom(directive.line.file, directive.target.value));
  const old = all.filter(({ path }) => !sought.includes(path) || files.kind(path) === 'file');
  return { old, now: [...new Set([...present, ...old.flatMap(({ path }) => sourceIn(files, path) ?? [])])] };
}

function checkAgainst(
  { files, report }: Project,
  document: Document,
  mentions: Mention[],
  revision: Revision,
): void {
  const { old, now } = sourcesThen(files, document, revision);
  const edited = old.map((source) => ({
    source,
    touched: new Set(touchedWords(source, sourceIn(files, source.path))),
  }));
  const suspected = mentions.filter(({ name }) => edited.some(({ touched }) => touched.has(name)));
  if (suspected.length === 0) return;

  // An example in the document is as stale as the words around it, so it keeps no name of a source file alive.
  const isKept = (name: string, from: Source): boolean =>
    now.some((source) =>
      isProse(source) && !isProse(from)
        ? source.text.includes(name) && declaredIn(source).some((each) => each.name === name)
        : hasName(source, name),
    );
  const gone = edited
    .filter(({ touched }) => suspected.some(({ name }) => touched.has(name)))
    .flatMap(({ source, touched }) => changesIn(source, (name) => !touched.has(name) || isKept(name, source)));
  const stale = suspected.flatMap((mention) => {
    const was = gone.find(({ name }) => name === mention.name);
    return was ? [{ mention, was }] : [];
  });
  if (stale.length === 0) return;

  // Code that cannot be read now costs only the hint.
  const added = now
    .filter(({ path, text }) => !old.some((each) => each.path === path && each.text === text))
    .flatMap(
      (source) => quietly(() => changesIn(source, (name) => old.some((each) => hasName(each, name)))) ?? [],
    );
  for (const { mention, was } of stale) {
    const newName = renamedTo(was, gone, added);
    report.add(placeOf(files, mention), {
      code: 'stale-mention',
      message: `"${was.name}" was in ${was.source.name} ${revision.when}, but the code no longer has it`,
      hint: newName === undefined ? undefined : `it is now called "${newName}"`,
    });
  }
}

export function checkMentions(project: Project, document: Document, base: Base): void {
  checking(project.report, atFile(document.path), 'the names in this text', () => {
    const mentions = mentionsIn(project.files, document);
    for (const revision of mentions.length > 0 ? base.revisions() : []) {
      checkAgainst(project, document, mentions, revision);
    }
  });
}
