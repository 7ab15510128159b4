import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { OrgKeyword, OrgSection } from '../org/elements.js';
import type { OrgSettings } from '../org/settings.js';

export interface HeaderArgument {
  /** A header argument's name is stored without its colon, such as `tangle` for `:tangle`. */
  name: string;
  /** If the value was written in double quotes, it is stored without them and with its escapes decoded. */
  value: string;
  /**
   * `isLisp` is true if the value is a Lisp expression that Emacs would evaluate, such as
   * `(concat dir "a.el")`.
   */
  isLisp: boolean;
  line: SourceLine;
}

export type HeaderArguments = ReadonlyMap<string, HeaderArgument>;

const stringEscapes: Record<string, string> = { n: '\n', t: '\t', r: '\r', f: '\f', s: ' ', ' ': '' };

/**
 * Split a line of header arguments before each colon that follows white space, except inside quotes or
 * brackets.
 */
function splitArguments(text: string): string[] {
  const parts: string[] = [];
  let [start, depth, inString] = [0, 0, false];
  for (let offset = 0; offset < text.length; offset++) {
    const character = text.charAt(offset);
    if (inString && character === '\\') offset++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if ('(['.includes(character)) depth++;
    else if (')]'.includes(character)) depth = Math.max(0, depth - 1);
    else if (character === ':' && depth === 0 && /\s/.test(text.charAt(offset - 1))) {
      parts.push(text.slice(start, offset));
      start = offset;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}

export function parseHeaderArguments({
  value: text,
  line,
}: Pick<OrgKeyword, 'value' | 'line'>): HeaderArgument[] {
  return splitArguments(text).flatMap((part) => {
    const [, name, written = ''] = /^:(\S+)\s*(.*)$/s.exec(part) ?? [];
    if (name === undefined) return [];
    const quoted = /^"((?:[^"\\]|\\.)*)"/s.exec(written)?.[1];
    const value =
      quoted?.replace(/\\(.)/gs, (_, escaped: string) => stringEscapes[escaped] ?? escaped) ?? written;
    return [{ name, value, isLisp: /^[('`[]/.test(written), line }];
  });
}

/**
 * Blocks in these languages export their results, rather than their code, by default. Emacs's ob-*.el files set
 * `:exports results` for them in `org-babel-default-header-args:LANGUAGE`.
 */
export const languagesExportingResultsByDefault = [
  'ditaa',
  'dot',
  'gnuplot',
  'latex',
  'lilypond',
  'plantuml',
  'processing',
];

/**
 * Merge the header arguments that apply to a block. They come from `#+property:` lines, then from the property
 * drawers of the enclosing headings, then from the block's own lines. The last value wins.
 */
export function resolveHeaderArguments(
  settings: OrgSettings,
  section: OrgSection,
  language: string,
  own: readonly Pick<OrgKeyword, 'value' | 'line'>[],
): HeaderArguments {
  const inherited = ['header-args', `header-args:${language.toLowerCase()}`].flatMap((name) =>
    settings.inheritedProperty(section, name),
  );
  const merged = new Map<string, HeaderArgument>();
  for (const argument of [...inherited, ...own].flatMap(parseHeaderArguments)) {
    // `:results` combines several independent settings, so a new value is appended instead of replacing the old
    // one.
    const before = argument.name === 'results' ? merged.get('results')?.value : undefined;
    merged.set(argument.name, before ? { ...argument, value: `${before} ${argument.value}` } : argument);
  }
  return merged;
}

/**
 * Tell whether a block's `:results` is `silent`, `none` or `discard`, which means that running it adds nothing
 * to the document. A later list of arguments overrides an earlier list.
 */
export function hasSilentResultsArgument(...lists: (HeaderArguments | undefined)[]): boolean {
  const words = lists.map((each) => each?.get('results')?.value ?? '').join(' ');
  const handling = words.match(/\b(?:replace|append|prepend|silent|none|discard)\b/g)?.at(-1);
  return handling === 'silent' || handling === 'none' || handling === 'discard';
}
