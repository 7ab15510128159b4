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

/** `scheme` is the word before the target's first colon, where that names a type of link. */
export function readLink(target: string, scheme?: string): LinkTarget {
  // uniorg stumbles over these characters, which say nothing of the type. The path is cut from the real text.
  const rest = target.slice(scheme?.length).replace(/[[\]\\\s]/g, '-');
  const link = read('link', `[[${scheme ?? ''}${rest.replace(/^~(?=\/)/, '.')}]]`, scheme);
  if (!link) return { type: 'fuzzy', path: target };
  const end = link.linkType === 'coderef' ? target.length - 1 : target.length;
  return { type: link.linkType, path: target.slice(end - link.path.length, end) };
}
