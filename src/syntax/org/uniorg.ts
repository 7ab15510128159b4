// What uniorg-parse reads for us: the meaning of one object, once the inline pass has found where it stands.
import type { ObjectType, Paragraph } from 'uniorg';
import { parse } from 'uniorg-parse/lib/parser.js';

/** The object that the text starts with, if it is of this type. */
function read<Type extends ObjectType['type']>(
  type: Type,
  written: string,
  linkType = 'file',
): Extract<ObjectType, { type: Type }> | undefined {
  const [paragraph] = parse(written, { linkTypes: [linkType] }).children as Paragraph[];
  const object = paragraph?.children?.[0];
  return object?.type === type ? (object as Extract<ObjectType, { type: Type }>) : undefined;
}

/** Those of Emacs's that uniorg lacks. */
const moreEntities = new Map([
  ['Idot', 'İ'],
  ['inodot', 'ı'],
]);

/** What `\name` stands for, if Org knows the name. */
export function readEntity(name: string): string | undefined {
  const entity = read('entity', `\\${name}{}`);
  if (!entity) return moreEntities.get(name);
  return name.startsWith('_') ? '\u2002'.repeat(name.length - 1) : entity.utf8;
}

/** The timestamp or the range that the text starts with, as written. */
export function readTimestamp(text: string): { value: string; isActive: boolean } | undefined {
  const stamp = read('timestamp', text);
  return stamp && { value: stamp.rawValue, isActive: !stamp.timestampType.startsWith('inactive') };
}

/** Whether `[cite…]` has a style that Org accepts, and cites a key. */
export function isCitation(written: string): boolean {
  return read('citation', written.replace(/\s+/g, ' ')) !== undefined;
}

export interface LinkTarget {
  /** Its scheme in lower case; else `file`, `custom-id`, `coderef`, or `fuzzy` for a search by name. */
  type: string;
  /** The target less its scheme, or the marks that stand for one. */
  path: string;
}

/** For each outline of a target: its type, and how many characters stand before its path. */
const readings = new Map<string, { type: string; lead: number }>();

/**
 * A target less all that cannot bear on its type, which shows at its two ends. uniorg misreads escapes in the
 * middle, and is slow enough that each outline is worth reading only once.
 */
function outlineOf(target: string, scheme = ''): string {
  const rest = target.slice(scheme.length).replace(/^~\//, './');
  const ends = rest.length > 4 ? rest.slice(0, 3) + rest.slice(-1) : rest;
  return scheme + ends.replace(/[^:./#()]/g, '-');
}

/** `scheme` is the word before the target's first colon, where that names a type of link. */
export function readLink(target: string, scheme?: string): LinkTarget {
  const outline = outlineOf(target, scheme);
  let reading = readings.get(outline);
  if (!reading) {
    const { linkType = 'fuzzy', path = outline } = read('link', `[[${outline}]]`, scheme) ?? {};
    reading = { type: linkType, lead: outline.lastIndexOf(path) };
    readings.set(outline, reading);
  }
  const { type, lead } = reading;
  return { type, path: type === 'coderef' ? target.slice(1, -1) : target.slice(lead) };
}
