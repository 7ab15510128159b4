// `stale-mention`: inline code names something that has left the code since the base revision.

import { atFile } from '../../../base/diagnostics/diagnostic.js';
import { suggestName } from '../../../base/diagnostics/nearest.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { isProse } from '../../../base/files/paths.js';
import type { Source } from '../../../base/files/source.js';
import type { InlineCode } from '../../../pipeline/export/context.js';
import type { Document } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { languageOf } from '../../../syntax/code/languages.js';
import type { Base } from '../base.js';
import type { Revision } from '../history.js';
import { runCheck } from '../unchecked.js';
import { codeOf, declarationsIn, hasName } from './code.js';
import { inlineCodeIn, mentionsIn, placeOf } from './inline-code.js';
import { looksLikeKey, staleKeyFinder } from './keys.js';
import { wordsIn } from './names.js';
import { type Change, renamedTo } from './rename.js';

type Located = Change & { source: Source };

/** The words that an edit may have taken out of the code. Most edits touch none that is mentioned, and need no parsing. */
function touchedWords(old: Source, now: Source | undefined): string[] {
  if (old.text === now?.text) return [];
  // Where comments span lines, a line can leave the code without changing.
  const isByLine = isProse(old.path) || languageOf(old).hasNamesByLine;
  const kept = new Set(isByLine ? now?.lines : []);
  return old.lines.filter((line) => !kept.has(line)).flatMap(wordsIn);
}

/** A source's declarations of the names that only its own revision has. */
function changesIn(source: Source, isOnlyHere: (name: string) => boolean): Located[] {
  let neighbour = '';
  return declarationsIn(source).flatMap((declaration) => {
    if (isOnlyHere(declaration.name)) return [{ ...declaration, source, place: `${source.name} ${neighbour}` }];
    neighbour = declaration.name;
    return [];
  });
}

/** A use in one of the document's own blocks does not count for a name from a source file: that block may be stale too. */
function isKept(name: string, from: Source, now: readonly Source[]): boolean {
  return now.some((source) =>
    isProse(source.path) && !isProse(from.path)
      ? source.text.includes(name) && declarationsIn(source).some((each) => each.name === name)
      : hasName(source, name),
  );
}

/** What has left each old source that has lost one of the mentioned names. */
function goneFrom(old: Source[], now: Source[], mentioned: ReadonlySet<string>): Located[] {
  return old.flatMap((source) => {
    const touched = new Set(
      touchedWords(
        source,
        now.find(({ path }) => path === source.path),
      ),
    );
    const isGone = (name: string): boolean =>
      (touched.has(name) || touched.has(name.split(/[.:]/).at(-1) ?? name)) && !isKept(name, source, now);
    return [...mentioned].some(isGone) ? changesIn(source, isGone) : [];
  });
}

/** Skips code that cannot be read. Only the rename hint depends on it. */
function addedTo(old: Source[], now: Source[]): Located[] {
  const isNew = (name: string): boolean => !old.some((source) => hasName(source, name));
  return now
    .filter((source) => !old.includes(source))
    .flatMap((source) => orNothing(() => changesIn(source, isNew)) ?? []);
}

function checkAgainst(
  { files, report }: Project,
  document: Document,
  inlineCode: InlineCode[],
  revision: Revision,
): void {
  const { old, now } = codeOf(document, files, revision.files);
  const keys = inlineCode.filter(looksLikeKey);
  if (keys.length > 0 && old.some((source) => !now.includes(source))) {
    const problemWith = staleKeyFinder(old, now, revision.when);
    for (const key of keys) {
      const problem = problemWith(key);
      if (problem) report.add(placeOf(files, { ...key, name: key.value }), problem);
    }
  }
  const mentions = inlineCode.flatMap(mentionsIn);
  const gone = goneFrom(old, now, new Set(mentions.map(({ name }) => name)));
  const added = gone.length > 0 ? addedTo(old, now) : [];
  for (const mention of mentions) {
    const was = gone.find(({ name }) => name === mention.name);
    if (!was) continue;
    const newName = renamedTo(was, gone, added);
    report.add(placeOf(files, mention), {
      code: 'stale-mention',
      message: `"${was.name}" was in ${was.source.name} ${revision.when}, but the code no longer has it`,
      ...(newName && { ...suggestName(was.name, newName), hint: `it is now called "${newName}"` }),
    });
  }
}

export function checkMentions(project: Project, document: Document, base: Base): void {
  runCheck(project.report, atFile(document.path), 'the names in this text', () => {
    const inlineCode = inlineCodeIn(project.files, document);
    for (const revision of inlineCode.length > 0 ? base.revisions() : []) {
      checkAgainst(project, document, inlineCode, revision);
    }
  });
}
