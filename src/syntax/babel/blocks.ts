import { affiliatedValue, type Element, elementsOfType, type Located, type Org } from '../org/elements.js';
import { escapeRegExp } from '../org/regexp.js';
import type { Settings } from '../org/settings.js';
import { unescapeCode } from '../org/syntax.js';
import { type HeaderArguments, headerArguments } from './header-arguments.js';

export interface SourceBlock extends Located {
  language: string;
  name: string | undefined;
  /** `-n`, `-r`, `-i`, … */
  switches: string;
  arguments: HeaderArguments;
}

const switchesPattern = String.raw`(?:\s*(?:-l\s+"[^"]*"|-[ikr]|[-+]n(?:\s*\d+)?)(?!\S))*`;
const firstLine = new RegExp(String.raw`^([^\s:]\S*)?(${switchesPattern})(.*)$`, 's');

export function sourceBlocks(org: Org, settings: Settings): SourceBlock[] {
  return elementsOfType(org, 'src-block').map(({ element, section, parents }) => {
    const [, language = '', switches = '', value = ''] = firstLine.exec(element.value) ?? [];
    const headers = element.affiliated.filter(({ key }) => key === 'header');
    // Of several `#+header:` lines, Org lets the first win.
    const own = [{ value, line: element.line }, ...headers.reverse()];
    const name = affiliatedValue(element, 'name');
    const given = headerArguments(settings, section, language, own);
    return { element, section, parents, language, name, switches: switches.trim(), arguments: given };
  });
}

/** A block's lines as the author means them, still indented. */
export function bodyOf({ body }: Element): string {
  return unescapeCode(body.map(({ text }) => text).join('\n'));
}

export function hasSwitch(switches: string, letter: string): boolean {
  return switches.split(/\s+/).includes(`-${letter}`);
}

/** Matches the `(ref:name)` labels at the ends of a block's lines. */
export function labelPattern(switches: string): RegExp {
  const [before = '', after = ''] = (/-l\s+"([^"]*)"/.exec(switches)?.[1] ?? '(ref:%s)')
    .split('%s')
    .map(escapeRegExp);
  return new RegExp(String.raw`(?<![ \t])[ \t]*${before}([\w-][\w -]*)${after}[ \t]*$`, 'gm');
}
