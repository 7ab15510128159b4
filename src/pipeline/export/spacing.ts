// The white space between inline parts.
import { type Inline, text } from './tree.js';

/** Renderers escape by what is next to a character, so neighbouring texts must be one. */
export function joinTexts(parts: readonly Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.type === 'break' && last?.type === 'text') {
      joined[joined.length - 1] = text(last.value.replace(/\n$/, ''));
    }
    if (part.type !== 'text') joined.push(part);
    else if (last?.type === 'text') joined[joined.length - 1] = text(last.value + part.value);
    else {
      const value = last?.type === 'break' ? part.value.replace(/^[ \t]*\n/, '') : part.value;
      if (value) joined.push(text(value));
    }
  }
  return joined;
}

/** Takes off the white space that something left out has stranded at either end. */
export function trimmed(parts: readonly Inline[]): Inline[] {
  const result = joinTexts(parts);
  const [opening, closing] = [result[0], result.at(-1)];
  const isTidy = (part: Inline | undefined, edge: RegExp): boolean =>
    part?.type === 'text' && !edge.test(part.value);
  if (isTidy(opening, /^\s/) && isTidy(closing, /\s$/)) return result;
  while (result.at(-1)?.type === 'break') result.pop();
  const first = result.findIndex(({ type }) => type !== 'anchor');
  const [start, end] = [result[first], result.at(-1)];
  if (end?.type === 'text') result[result.length - 1] = text(end.value.replace(/(?<![ \t\n])[ \t\n]+$/, ''));
  if (start?.type === 'text') {
    result[first] = text((result[first] as typeof start).value.replace(/^[ \t\n]+/, ''));
  }
  return joinTexts(result);
}
