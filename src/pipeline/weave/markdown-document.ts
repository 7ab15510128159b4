// Lets a document in Markdown be woven like one in Org.
import { lineOf, regionOf, type Source } from '../../base/files/source.js';
import { markdownSections } from '../../syntax/markdown/headings.js';
import { keywordLines } from '../../syntax/markdown/keywords.js';
import { frontMatterLines } from '../../syntax/markdown/parse.js';
import type { Org } from '../../syntax/org/elements.js';
import { parseWoven, type Slot, type WovenLine } from './woven.js';

/** A Markdown document as Org: its directives, and between them its own text as blocks that pass through as they are. */
export function markdownAsOrg(source: Source): Org {
  const lines: WovenLine[] = [{ ...lineOf(source, 1), text: '#+options: toc:nil' }];
  let next = frontMatterLines(source) + 1;
  const passUpTo = (last: number, place: Omit<Slot, 'textFrom'>): void => {
    const region = regionOf(source, next, last);
    const text = region.text.replace(/^\n+|(?<!\n)\n+$/g, '');
    const line = lineOf(source, next);
    const slot = { ...place, textFrom: next + Math.max(0, region.text.search(/[^\n]/)) };
    lines.push(
      { ...line, text: '#+begin_export md', code: { text, region }, slot },
      { ...line, text: '#+end_export' },
    );
    next = last + 2;
  };
  for (const [number, { written, marks }] of keywordLines(source)) {
    const line = lineOf(source, number);
    passUpTo(number - 1, { marks, line: number });
    lines.push({
      ...line,
      text: ' '.repeat(written.length) + line.text.slice(written.length),
      written: line.text,
      levelAbove: markdownSections(source).findLast(({ first }) => first < number)?.depth,
    });
  }
  passUpTo(source.lines.length, { marks: '', line: source.lines.length + 1 });
  return parseWoven(lines);
}
