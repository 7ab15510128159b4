// What the directives of a woven document show, and what they keep off the page.

import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { resolveFrom } from '../../base/files/paths.js';
import type { Region } from '../../base/files/source.js';
import { parseHeaderArguments } from '../../syntax/babel/header-arguments.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { parseDirective } from '../../syntax/directive/parse.js';
import { Taken } from '../modules/taken.js';
import { sourcesOf } from '../select/sources.js';
import type { Woven } from './woven.js';

type Followed = Omit<Woven, 'lines'>;

/** The files of the directives that are switched off, by `:disable-auto` or by a tag. */
export function namedByUnfollowed({ unfollowed }: Followed, files: Files): string[] {
  return unfollowed.flatMap((line) => {
    const name = /#\+include/i.test(line.text) ? 'include' : 'transclude';
    const directive = orNothing(() => parseDirective({ name, line }));
    if (!directive || directive.modules || directive.index) return [];
    // A file that may not be read, such as one that git ignores, can be switched off too.
    const named = orNothing(() => sourcesOf(directive, files).map((source) => source.path));
    return named ?? resolveFrom(line.file, directive.target.value);
  });
}

export const regionsShown = ({ references }: Followed): Region[] =>
  references.flatMap(({ directive, selections }) =>
    directive.index ? [] : selections.map(({ region }) => region),
  );

const hidesItsCode = ({ rest = '', line }: Directive): boolean =>
  parseHeaderArguments({ value: rest, line }).some(
    ({ name, value }) => name === 'exports' && /^(?:none|results)$/.test(value),
  );

/** Only the directives whose header arguments keep their code off the page; or only the others. */
export const whereCodeIsHidden = (woven: Followed, isHidden: boolean): Followed => ({
  ...woven,
  references: woven.references.filter(({ directive }) => hidesItsCode(directive) === isHidden),
});

/** The files that the author has taken off the page: a directive for them is switched off, and no other shows them. */
export function switchedOff(woven: Followed, files: Files): Set<string> {
  const shown = new Set(regionsShown(woven).map(({ source }) => source.path));
  return new Set(namedByUnfollowed(woven, files).filter((file) => !shown.has(file)));
}

/** The files that `:modules` leaves to other directives. One that is switched off takes its file off the page. */
export function takenBy(woven: Followed, files: Files): Taken {
  const taken = new Taken();
  for (const region of regionsShown(woven)) taken.show(region);
  const hidden = regionsShown(whereCodeIsHidden(woven, true)).map(({ source }) => source.path);
  for (const file of [...namedByUnfollowed(woven, files), ...hidden]) taken.takeWhole(file);
  return taken;
}
