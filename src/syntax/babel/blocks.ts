import {
  affiliatedKeywordValue,
  type ElementWithAncestors,
  elementsOfType,
  type OrgElement,
  type ParsedOrg,
} from '../org/elements.js';
import { escapeRegExp } from '../org/regexp.js';
import type { OrgSettings } from '../org/settings.js';
import { unescapeOrgBlockText } from '../org/syntax.js';
import { type HeaderArguments, resolveHeaderArguments } from './header-arguments.js';

export interface OrgSrcBlock extends ElementWithAncestors {
  language: string;
  name: string | undefined;
  /** The switches are the options after the language on the `#+begin_src` line, such as `-n`, `-r` or `-i`. */
  switches: string;
  arguments: HeaderArguments;
}

const switchesPattern = String.raw`(?:\s*(?:-l\s+"[^"]*"|-[ikr]|[-+]n(?:\s*\d+)?)(?!\S))*`;
const beginLinePattern = new RegExp(String.raw`^([^\s:]\S*)?(${switchesPattern})(.*)$`, 's');

export function orgSrcBlocksIn(org: ParsedOrg, settings: OrgSettings): OrgSrcBlock[] {
  return elementsOfType(org, 'src-block').map(({ element, section, parents }) => {
    const [, language = '', switches = '', value = ''] = beginLinePattern.exec(element.value) ?? [];
    const headers = element.affiliated.filter(({ key }) => key === 'header');
    // If several `#+header:` lines set the same argument, Org uses the first. `resolveHeaderArguments` lets the
    // last value win, so reverse the lines.
    const ownHeaders = [{ value, line: element.line }, ...headers.reverse()];
    const name = affiliatedKeywordValue(element, 'name');
    const mergedArguments = resolveHeaderArguments(settings, section, language, ownHeaders);
    return { element, section, parents, language, name, switches: switches.trim(), arguments: mergedArguments };
  });
}

/** Return the text of a block without Org's escaping commas. The indentation is kept. */
export function unescapedBodyOf({ body }: OrgElement): string {
  return unescapeOrgBlockText(body.map(({ text }) => text).join('\n'));
}

export function hasBlockSwitch(switches: string, letter: string): boolean {
  return switches.split(/\s+/).includes(`-${letter}`);
}

/**
 * Return a pattern for the `(ref:name)` labels at the ends of a block's lines. The `-l` switch can set another
 * label format.
 */
export function coderefLabelPattern(switches: string): RegExp {
  const [before = '', after = ''] = (/-l\s+"([^"]*)"/.exec(switches)?.[1] ?? '(ref:%s)')
    .split('%s')
    .map(escapeRegExp);
  return new RegExp(String.raw`(?<![ \t])[ \t]*${before}([\w-][\w -]*)${after}[ \t]*$`, 'gm');
}
