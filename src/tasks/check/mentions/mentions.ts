// This module reports `stale-mention` when inline code in a document names something that has been removed from
// the source code since the base revision.

import { diagnosticPlaceAtLineStart } from '../../../base/diagnostics/diagnostic.js';
import { suggestName } from '../../../base/diagnostics/nearest.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { isOrgOrMarkdownFile } from '../../../base/files/paths.js';
import type { Source } from '../../../base/files/source.js';
import type { InlineCodeWithSourceLine } from '../../../pipeline/export/context.js';
import type { ExportedDocument } from '../../../pipeline/project/documents.js';
import type { Project } from '../../../pipeline/project/project.js';
import { languageOf } from '../../../syntax/code/languages.js';
import type { BaseRevisions } from '../base.js';
import type { Revision } from '../history.js';
import { runCheckOrReportSkipped } from '../unchecked.js';
import { codeContainsName, collectOldAndNewCode, declarationsInFile } from './code.js';
import { inlineCodeIn, namesMentionedInInlineCode, placeWhereMentionIsWritten } from './inline-code.js';
import { createStaleKeyMentionChecker, looksLikeKey } from './keys.js';
import { splitIntoCandidateNames } from './names.js';
import { type AddedOrRemovedDeclaration, guessNewNameAfterRename } from './rename.js';

type DeclarationInSource = AddedOrRemovedDeclaration & { source: Source };

/**
 * Return the words on the lines that an edit changed or removed. This is a quick filter: usually the document
 * mentions none of these words, and parsing the code can be skipped.
 */
function touchedWords(old: Source, now: Source | undefined): string[] {
  if (old.text === now?.text) return [];
  // In a language with multi-line comments, a line can be commented out without being edited. Treat every line
  // of such a file as changed.
  const isByLine = isOrgOrMarkdownFile(old.path) || languageOf(old).hasNamesByLine;
  const kept = new Set(isByLine ? now?.lines : []);
  return old.lines.filter((line) => !kept.has(line)).flatMap(splitIntoCandidateNames);
}

/**
 * Return the declarations that this version of a source has and the other version lacks. `isOnlyHere(name)`
 * must return true if the other version lacks the name.
 */
function changedDeclarationsIn(source: Source, isOnlyHere: (name: string) => boolean): DeclarationInSource[] {
  let neighbour = '';
  return declarationsInFile(source).flatMap((declaration) => {
    if (isOnlyHere(declaration.name))
      return [{ ...declaration, source, positionKey: `${source.name} ${neighbour}` }];
    neighbour = declaration.name;
    return [];
  });
}

/**
 * Return true if the current code still contains a name. The document's own source blocks may be as outdated as
 * its prose. So a name that was removed from a code file counts only if a block declares it, and not if a block
 * merely uses it.
 */
function isStillInCode(name: string, from: Source, now: readonly Source[]): boolean {
  return now.some((source) =>
    isOrgOrMarkdownFile(source.path) && !isOrgOrMarkdownFile(from.path)
      ? source.text.includes(name) && declarationsInFile(source).some((each) => each.name === name)
      : codeContainsName(source, name),
  );
}

/**
 * Return the declarations that have been removed from the code. Skip a file if the document mentions none of
 * the names that were removed from it.
 */
function removedDeclarations(
  old: Source[],
  now: Source[],
  mentioned: ReadonlySet<string>,
): DeclarationInSource[] {
  return old.flatMap((source) => {
    const touched = new Set(
      touchedWords(
        source,
        now.find(({ path }) => path === source.path),
      ),
    );
    const isGone = (name: string): boolean =>
      (touched.has(name) || touched.has(name.split(/[.:]/).at(-1) ?? name)) &&
      !isStillInCode(name, source, now);
    return [...mentioned].some(isGone) ? changedDeclarationsIn(source, isGone) : [];
  });
}

/**
 * Return the declarations whose names are new to the code. They are used only to suggest a rename, so code that
 * cannot be parsed is skipped.
 */
function addedDeclarations(old: Source[], now: Source[]): DeclarationInSource[] {
  const isNew = (name: string): boolean => !old.some((source) => codeContainsName(source, name));
  return now
    .filter((source) => !old.includes(source))
    .flatMap((source) => undefinedOnExpectedError(() => changedDeclarationsIn(source, isNew)) ?? []);
}

function checkAgainstRevision(
  { files, report }: Project,
  document: ExportedDocument,
  inlineCode: InlineCodeWithSourceLine[],
  revision: Revision,
): void {
  const { old, now } = collectOldAndNewCode(document, files, revision.files);
  const keys = inlineCode.filter(looksLikeKey);
  if (keys.length > 0 && old.some((source) => !now.includes(source))) {
    const problemWith = createStaleKeyMentionChecker(old, now, revision.when);
    for (const key of keys) {
      const problem = problemWith(key);
      if (problem) report.add(placeWhereMentionIsWritten(files, { ...key, name: key.value }), problem);
    }
  }
  const mentions = inlineCode.flatMap(namesMentionedInInlineCode);
  const gone = removedDeclarations(old, now, new Set(mentions.map(({ name }) => name)));
  const added = gone.length > 0 ? addedDeclarations(old, now) : [];
  for (const mention of mentions) {
    const was = gone.find(({ name }) => name === mention.name);
    if (!was) continue;
    const newName = guessNewNameAfterRename(was, gone, added);
    report.add(placeWhereMentionIsWritten(files, mention), {
      code: 'stale-mention',
      message: `"${was.name}" was in ${was.source.name} ${revision.when}, but the code no longer has it`,
      ...(newName && { ...suggestName(was.name, newName), hint: `it is now called "${newName}"` }),
    });
  }
}

export function checkMentions(project: Project, document: ExportedDocument, base: BaseRevisions): void {
  runCheckOrReportSkipped(
    project.report,
    diagnosticPlaceAtLineStart(document.path),
    'the names in this text',
    () => {
      const inlineCode = inlineCodeIn(project.files, document);
      for (const revision of inlineCode.length > 0 ? base.revisions() : []) {
        checkAgainstRevision(project, document, inlineCode, revision);
      }
    },
  );
}
