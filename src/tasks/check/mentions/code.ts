// All the code that a document stands for, at one revision: its sources, and its own source blocks.
import { groupBy } from '../../../base/collections/group.js';
import { quietly } from '../../../base/diagnostics/report.js';
import type { Files } from '../../../base/files/files.js';
import { isMarkdownFile, isOrgFile } from '../../../base/files/paths.js';
import { perSource, type Source } from '../../../base/files/source.js';
import { bodyOf } from '../../../syntax/babel/blocks.js';
import { elementsOfType } from '../../../syntax/org/elements.js';
import { orgOf } from '../../../syntax/org/parse.js';
import { sourcesIn } from '../base.js';
import { directivesIn } from '../directives.js';
import type { Declaration } from './lisp-names.js';
import { declarationsOf, namesOf } from './names.js';

export const isProse = ({ path }: Source): boolean => isOrgFile(path) || isMarkdownFile(path);

/** The files, and all that their directives lead to, published or not. */
export function withSources(files: Files, start: readonly Source[]): Source[] {
  const found = new Set(start);
  for (const source of found) {
    const byTarget = groupBy(isProse(source) ? directivesIn(source) : [], ({ target }) => target.value);
    for (const [directive] of byTarget.values()) {
      for (const each of directive ? sourcesIn(files, directive) : []) found.add(each);
    }
  }
  return [...found];
}

/** Each block as a file whose first line gives its language. */
const blocksOf = perSource((source): Source[] =>
  (isOrgFile(source.path) ? elementsOfType(orgOf(source), 'src-block') : []).map(({ element }) => {
    const text = `-*- ${element.value.split(/\s/, 1)[0]} -*-\n${bodyOf(element)}`;
    return { ...source, path: '', text, lines: text.split('\n') };
  }),
);

/** A block may be part of a form, which declares nothing by itself. */
export function declaredIn(source: Source): Declaration[] {
  if (!isProse(source)) return declarationsOf(source);
  return blocksOf(source).flatMap((block) => quietly(() => declarationsOf(block)) ?? []);
}

export function hasName(source: Source, name: string): boolean {
  const code = isProse(source) ? blocksOf(source) : [source];
  return code.some((each) => each.text.includes(name) && namesOf(each).has(name));
}
