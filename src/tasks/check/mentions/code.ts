// This module collects all the code that belongs to a document: the files that it transcludes, and its own
// source blocks.

import { groupBy } from '../../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { isOrgFile, isOrgOrMarkdownFile, resolveRelativeToFile } from '../../../base/files/paths.js';
import { memoizePerSource, type Source } from '../../../base/files/source.js';
import type { ExportedDocument } from '../../../pipeline/project/documents.js';
import { unescapedBodyOf } from '../../../syntax/babel/blocks.js';
import { sourceFromSnippet } from '../../../syntax/code/outline.js';
import { elementsOfType } from '../../../syntax/org/elements.js';
import { parsedOrgOf } from '../../../syntax/org/parse.js';
import { readLinkedSourcesIfPresent, readSourceIfPresent } from '../base.js';
import { directivesIn } from '../directives.js';
import type { NameDeclaration } from './names.js';
import { namesDeclaredInSource, namesOutsideCommentsIn } from './names.js';

/**
 * Return a document's code at an earlier revision (`old`) and at present (`now`). An unchanged file is the same
 * object in both lists, so it is parsed only once.
 */
export function collectOldAndNewCode(
  document: ExportedDocument,
  files: Files,
  then: Files,
): { old: Source[]; now: Source[] } {
  const { references } = document.woven;
  const read = references.flatMap(({ selections }) => selections.map(({ region }) => region.source));
  const now = new Set([files.read(document.path), ...read]);
  // If a directive links to a missing file, the file has probably just moved, and the build reports that
  // already. Do not also report every name in the file as removed.
  const unresolvedTargets = references
    .filter(({ selections }) => selections.length === 0)
    .map(({ directive }) => resolveRelativeToFile(directive.line.file, directive.target.value));

  const old = new Set<Source>();
  const add = (source: Source): void => {
    const present = readSourceIfPresent(files, source.path);
    if (present) now.add(present);
    if (present || !unresolvedTargets.includes(source.path))
      old.add(present?.text === source.text ? present : source);
  };
  for (const source of [...now].flatMap(({ path }) => readSourceIfPresent(then, path) ?? [])) add(source);
  // The document may have stopped linking to some files, so also read the files that its old directives linked
  // to.
  for (const source of old) {
    const byTarget = groupBy(
      isOrgOrMarkdownFile(source.path) ? directivesIn(source) : [],
      ({ target }) => target.value,
    );
    for (const [directive] of byTarget.values())
      if (directive) readLinkedSourcesIfPresent(then, directive).forEach(add);
  }
  return { old: [...old], now: [...now] };
}

export const orgSourceBlocksIn = memoizePerSource((source): Source[] =>
  (isOrgFile(source.path) ? elementsOfType(parsedOrgOf(source), 'src-block') : []).map(({ element }) =>
    sourceFromSnippet(unescapedBodyOf(element), element.value.split(/\s/, 1)[0] ?? ''),
  ),
);

/**
 * Return the declarations in a code file, or in the source blocks of an Org file. A block that cannot be parsed
 * is skipped, since it may hold only part of a form.
 */
export function declarationsInFile(source: Source): NameDeclaration[] {
  if (!isOrgOrMarkdownFile(source.path)) return namesDeclaredInSource(source);
  return orgSourceBlocksIn(source).flatMap(
    (block) => undefinedOnExpectedError(() => namesDeclaredInSource(block)) ?? [],
  );
}

export function codeContainsName(source: Source, name: string): boolean {
  const code = isOrgOrMarkdownFile(source.path) ? orgSourceBlocksIn(source) : [source];
  const lastPart = name.split(/[.:]/).at(-1) ?? name;
  return code.some((each) => each.text.includes(lastPart) && namesOutsideCommentsIn(each).has(name));
}
