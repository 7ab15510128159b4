import type { Line } from '../../base/diagnostics/diagnostic.js';
import type { Keyword, Section } from '../org/elements.js';
import type { Settings } from '../org/settings.js';

export interface HeaderArgument {
  /** Without its colon. */
  name: string;
  /** A quoted value, unquoted. */
  value: string;
  /** Whether Emacs would evaluate the value. */
  isLisp: boolean;
  line: Line;
}

export type HeaderArguments = ReadonlyMap<string, HeaderArgument>;

const stringEscapes: Record<string, string> = { n: '\n', t: '\t', r: '\r', f: '\f', s: ' ', ' ': '' };

/** Splits before each colon that follows white space, outside quotes and brackets. */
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

export function parseHeaderArguments({ value: text, line }: Pick<Keyword, 'value' | 'line'>): HeaderArgument[] {
  return splitArguments(text).flatMap((part) => {
    const [, name, written = ''] = /^:(\S+)\s*(.*)$/s.exec(part) ?? [];
    if (name === undefined) return [];
    const quoted = /^"((?:[^"\\]|\\.)*)"/s.exec(written)?.[1];
    const value =
      quoted?.replace(/\\(.)/gs, (_, escaped: string) => stringEscapes[escaped] ?? escaped) ?? written;
    return [{ name, value, isLisp: /^[('`[]/.test(written), line }];
  });
}

/** Those for which Emacs's ob-*.el set `:exports results` in `org-babel-default-header-args:LANGUAGE`. */
export const drawingLanguages = ['ditaa', 'dot', 'gnuplot', 'latex', 'lilypond', 'plantuml', 'processing'];

/** What holds for a block: `#+property:`, then each drawer down to it, then its own lines. The last value wins. */
export function headerArguments(
  settings: Settings,
  section: Section,
  language: string,
  own: readonly Pick<Keyword, 'value' | 'line'>[],
): HeaderArguments {
  const inherited = ['header-args', `header-args:${language.toLowerCase()}`].flatMap((name) =>
    settings.inherited(section, name),
  );
  const merged = new Map<string, HeaderArgument>();
  for (const argument of [...inherited, ...own].flatMap(parseHeaderArguments)) {
    // `:results` has several independent settings, so its words add up.
    const before = argument.name === 'results' ? merged.get('results')?.value : undefined;
    merged.set(argument.name, before ? { ...argument, value: `${before} ${argument.value}` } : argument);
  }
  return merged;
}

/** Whether running the code leaves nothing in the document. Of several lists, the last wins. */
export function discardsResult(...lists: (HeaderArguments | undefined)[]): boolean {
  const words = lists.map((each) => each?.get('results')?.value ?? '').join(' ');
  const handling = words.match(/\b(?:replace|append|prepend|silent|none|discard)\b/g)?.at(-1);
  return handling === 'silent' || handling === 'none' || handling === 'discard';
}
