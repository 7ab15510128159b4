import { lineOf, regionOf, type Source } from '../../base/files/source.js';
import { directiveLine } from '../../syntax/directive/parse.js';
import type { Org } from '../../syntax/org/elements.js';
import { parseWoven, type WovenLine } from './woven.js';

/** A Markdown document as Org: its directives, and between them its own text as blocks that pass through as they are. */
export function markdownAsOrg(source: Source): Org {
  const lines: WovenLine[] = [{ ...lineOf(source, 1), text: '#+options: toc:nil' }];
  let next = 1;
  const passUpTo = (last: number): void => {
    const region = regionOf(source, next, last);
    const text = region.text.replace(/^\n+|(?<!\n)\n+$/g, '');
    const line = lineOf(source, next);
    lines.push(
      { ...line, text: '#+begin_export md', code: { text, region } },
      { ...line, text: '#+end_export' },
    );
    next = last + 2;
  };
  let fence: string | undefined;
  source.lines.forEach((text, index) => {
    const [, marks, info] = /^[\s>]*(`{3,}|~{3,})(.*)$/.exec(text) ?? [];
    if (fence) fence = marks?.startsWith(fence) && !info?.trim() ? undefined : fence;
    else if (marks && !info?.includes('`')) fence = marks;
    else if (directiveLine.test(text) || /^#\+export_file_name:/i.test(text)) {
      passUpTo(index);
      lines.push(lineOf(source, index + 1));
    }
  });
  passUpTo(source.lines.length);
  return parseWoven(lines);
}
