import type { Element } from '../org/elements.js';
import type { Directive } from './directive.js';
import { parseInclude } from './include.js';
import { parseTransclude } from './transclude.js';

export function isDirective({ type, name }: Element): boolean {
  return type === 'keyword' && (name === 'transclude' || name === 'include');
}

export function parseDirective({ name, line }: Pick<Element, 'name' | 'line'>): Directive {
  return name === 'include' ? parseInclude(line) : parseTransclude(line);
}
