// All the code that a document stands for, at one revision: its sources, and its own source blocks.

import { groupBy } from '../../../base/collections/group.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { isOrgFile, isProse, resolveFrom } from '../../../base/files/paths.js';
import { perSource, type Source } from '../../../base/files/source.js';
import type { Document } from '../../../pipeline/project/documents.js';
import { bodyOf } from '../../../syntax/babel/blocks.js';
import { codeSnippet } from '../../../syntax/code/outline.js';
import { elementsOfType } from '../../../syntax/org/elements.js';
import { orgOf } from '../../../syntax/org/parse.js';
import { sourceIn, sourcesIn } from '../base.js';
import { directivesIn } from '../directives.js';
import type { Declaration } from './names.js';
import { declarationsOf, namesOf } from './names.js';

/** The code at a revision, and now. A file that has not changed is the same object in both, and is parsed once. */
export function codeOf(document: Document, files: Files, then: Files): { old: Source[]; now: Source[] } {
  const { references } = document.woven;
  const read = references.flatMap(({ selections }) => selections.map(({ region }) => region.source));
  const now = new Set([files.read(document.path), ...read]);
  // A file that a directive still looks for has its own error, and has probably just moved.
  const sought = references
    .filter(({ selections }) => selections.length === 0)
    .map(({ directive }) => resolveFrom(directive.line.file, directive.target.value));

  const old = new Set<Source>();
  const add = (source: Source): void => {
    const present = sourceIn(files, source.path);
    if (present) now.add(present);
    if (present || !sought.includes(source.path)) old.add(present?.text === source.text ? present : source);
  };
  for (const source of [...now].flatMap(({ path }) => sourceIn(then, path) ?? [])) add(source);
  // The old directives may lead to files that the new ones do not.
  for (const source of old) {
    const byTarget = groupBy(isProse(source.path) ? directivesIn(source) : [], ({ target }) => target.value);
    for (const [directive] of byTarget.values()) if (directive) sourcesIn(then, directive).forEach(add);
  }
  return { old: [...old], now: [...now] };
}

export const blocksOf = perSource((source): Source[] =>
  (isOrgFile(source.path) ? elementsOfType(orgOf(source), 'src-block') : []).map(({ element }) =>
    codeSnippet(bodyOf(element), element.value.split(/\s/, 1)[0] ?? ''),
  ),
);

/** A block may be part of a form, which declares nothing by itself. */
export function declarationsIn(source: Source): Declaration[] {
  if (!isProse(source.path)) return declarationsOf(source);
  return blocksOf(source).flatMap((block) => orNothing(() => declarationsOf(block)) ?? []);
}

export function hasName(source: Source, name: string): boolean {
  const code = isProse(source.path) ? blocksOf(source) : [source];
  const lastPart = name.split(/[.:]/).at(-1) ?? name;
  return code.some((each) => each.text.includes(lastPart) && namesOf(each).has(name));
}
