import type { Element } from '../org/elements.js';
import type { Directive } from './directive.js';
import { parseInclude } from './include.js';
import { parseTransclude } from './transclude.js';

/** Finds a line that looks like a directive, without asking whether it stands in a block. */
export const directiveLine = /^[ \t]*#\+(?:transclude|include):/im;

export function isDirective({ type, name }: Element): boolean {
  return type === 'keyword' && (name === 'transclude' || name === 'include');
}

export function parseDirective({ name, line }: Pick<Element, 'name' | 'line'>): Directive {
  return name === 'include' ? parseInclude(line) : parseTransclude(line);
}
