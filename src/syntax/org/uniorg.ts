// This module uses uniorg-parse to interpret a single link, entity, timestamp or citation, after our own inline
// parser has found where it starts and ends.
import type { ObjectType, Paragraph } from 'uniorg';
import { parse } from 'uniorg-parse/lib/parser.js';

/**
 * Parse a text with uniorg and return its first inline object, or undefined if that object has another type.
 */
function parseFirstObject<Type extends ObjectType['type']>(
  type: Type,
  written: string,
  linkType = 'file',
): Extract<ObjectType, { type: Type }> | undefined {
  const [paragraph] = parse(written, { linkTypes: [linkType] }).children as Paragraph[];
  const object = paragraph?.children?.[0];
  return object?.type === type ? (object as Extract<ObjectType, { type: Type }>) : undefined;
}

/** Emacs knows a few Org entities that are missing from uniorg's table. */
const missingEntities = new Map([
  ['Idot', 'İ'],
  ['inodot', 'ı'],
]);

/** Return the text of an Org entity, such as `α` for `\alpha`, or undefined if Org does not know the name. */
export function lookUpOrgEntity(name: string): string | undefined {
  const entity = parseFirstObject('entity', `\\${name}{}`);
  if (!entity) return missingEntities.get(name);
  return name.startsWith('_') ? '\u2002'.repeat(name.length - 1) : entity.utf8;
}

/** Return the timestamp or date range at the start of a text, exactly as it is written. */
export function parseLeadingTimestamp(text: string): { value: string; isActive: boolean } | undefined {
  const stamp = parseFirstObject('timestamp', text);
  return stamp && { value: stamp.rawValue, isActive: !stamp.timestampType.startsWith('inactive') };
}

/**
 * Tell whether a `[cite…]` text is a valid citation, which needs a style that Org accepts and at least one key.
 */
export function isCitation(written: string): boolean {
  return parseFirstObject('citation', written.replace(/\s+/g, ' ')) !== undefined;
}

export interface ParsedLinkTarget {
  /**
   * The type is the link's scheme in lower case, such as `https`. A link without a scheme has the type `file`,
   * `custom-id`, `coderef`, or `fuzzy` (a search by name).
   */
  type: string;
  /** The path is the link's target without its scheme, and without markers such as the `#` of a custom ID. */
  path: string;
}

/**
 * This cache stores how uniorg classified each link target: the link's type, and the length of a prefix such as
 * `file:`. The keys are shortened targets, so that similar links share an entry.
 */
const resultsByShape = new Map<string, { type: string; prefixLength: number }>();

/**
 * Shorten a link target to its first and last characters, which are enough to determine the link's type. This
 * avoids a bug in uniorg, which misreads escapes in the middle of a target. It also lets similar targets share
 * a cache entry, which matters because uniorg is slow.
 */
function shapeOfTarget(target: string, scheme = ''): string {
  const rest = target.slice(scheme.length).replace(/^~\//, './');
  const ends = rest.length > 4 ? rest.slice(0, 3) + rest.slice(-1) : rest;
  return scheme + ends.replace(/[^:./#()]/g, '-');
}

/**
 * Split a link target into its type and its path. If the target starts with a known link type, such as `https`,
 * the caller must pass that type as `scheme`.
 */
export function classifyOrgLinkTarget(target: string, scheme?: string): ParsedLinkTarget {
  const shape = shapeOfTarget(target, scheme);
  let result = resultsByShape.get(shape);
  if (!result) {
    const { linkType = 'fuzzy', path = shape } = parseFirstObject('link', `[[${shape}]]`, scheme) ?? {};
    result = { type: linkType, prefixLength: shape.lastIndexOf(path) };
    resultsByShape.set(shape, result);
  }
  const { type, prefixLength } = result;
  return { type, path: type === 'coderef' ? target.slice(1, -1) : target.slice(prefixLength) };
}
