import type { Place } from '../../../base/diagnostics/diagnostic.js';
import { at } from '../../../base/diagnostics/diagnostic.js';
import { quietly, Report } from '../../../base/diagnostics/report.js';
import type { Region } from '../../../base/files/source.js';
import { partsOf } from '../../../pipeline/select/selection.js';
import { weaveOne } from '../../../pipeline/weave/weave.js';
import type { WovenLine } from '../../../pipeline/weave/woven.js';
import type { Cursor } from '../cursor.js';
import { locatedAt, tagsOf } from '../directives.js';

export interface Preview {
  place: Place;
  /** `init.el:4-18` */
  origin: string;
  language: string;
  text: string;
}

/** More than anyone scrolls through in a tooltip, and little enough for an editor to colour at once. */
const most = { origins: 8, lines: 500, characters: 50_000 };

function originOf(regions: Region[]): string {
  const names = regions
    .slice(0, most.origins)
    .map(({ source, first, last }) => `${source.name}:${first}${last > first ? `-${last}` : ''}`);
  return [...names, ...(regions.length > names.length ? [`${regions.length - names.length} more`] : [])].join(
    ', ',
  );
}

/** One block is shown as its code; anything else as the Org that it is. */
function contentOf(lines: WovenLine[]): Pick<Preview, 'language' | 'text'> {
  const [opening] = lines;
  if (opening?.code && lines.length === 2) {
    return { language: /^#\+begin_\w+ ([^-+:]\S*)/.exec(opening.text)?.[1] ?? '', text: opening.code.text };
  }
  return {
    language: 'org',
    text: lines.map(({ text, code }) => (code ? `${text}\n${code.text}` : text)).join('\n'),
  };
}

function shortened(text: string): string {
  const start = text.slice(0, most.characters).split('\n', most.lines).join('\n');
  return start === text ? text : `${start.replace(/\p{Surrogate}$/u, '')}\n…`;
}

/** What the directive under the cursor will show. */
export function preview(cursor: Cursor): Preview | undefined {
  const { files } = cursor.project;
  const located = locatedAt(cursor);
  const woven = located && quietly(() => weaveOne(located, files, tagsOf(cursor.source, files), new Report()));
  if (!located || !woven?.selections.length) return undefined;
  const { language, text } = contentOf(woven.lines);
  return {
    place: at(located.element.line),
    origin: originOf(woven.selections.flatMap(({ region }) => partsOf(region))),
    language,
    text: shortened(text),
  };
}
