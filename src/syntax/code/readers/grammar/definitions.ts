// This module turns the matches of a tree-sitter query into definitions. Each definition gets a qualified name,
// such as `Class.method` or `tools.one`.

import type { QueryMatch } from 'web-tree-sitter';
import type { Source } from '../../../../base/files/source.js';
import type { Definition } from '../../reader.js';
import { shorterSpellingsOfQualifiedName } from '../../reader.js';
import { formOfNode, outermostWrappingNodeOf } from './extent.js';
import type { Grammar } from './grammar.js';
import type { TreeSitterNode } from './runtime.js';

interface CaptureMeaning extends Pick<Definition, 'kind'> {
  role?: Definition['role'];
  /** `hasLocalScope` is true for a node such as a function, inside which defined names are local. */
  hasLocalScope?: boolean;
  /**
   * `isNamedInLocalScope` is true for functions and classes, which count as definitions even inside a function.
   */
  isNamedInLocalScope?: boolean;
}

const captures: Record<string, CaptureMeaning> = {
  function: { kind: 'function', hasLocalScope: true, isNamedInLocalScope: true },
  signature: { kind: 'function' },
  prototype: { kind: 'function', role: 'mention' },
  declaration: { kind: 'variable', role: 'mention' },
  variable: { kind: 'variable' },
  class: { kind: 'other', isNamedInLocalScope: true },
  module: { kind: 'other' },
  type: { kind: 'other' },
  impl: { kind: 'other', role: 'mention' },
  key: { kind: 'key' },
  table: { kind: 'key' },
  local: { kind: 'other', hasLocalScope: true },
};

/**
 * These query captures mark a part of a definition, whereas `@function` and the like mark a whole definition.
 * Any other capture, such as one that only a predicate uses, must start with an underscore.
 */
const partCaptures = ['name', 'owner'];

/** Throw an error if a query has an unknown capture name, which is most likely a misspelling. */
export function rejectUnknownQueryCaptures(names: readonly string[]): void {
  const unknown = names.find(
    (name) => !(Object.hasOwn(captures, name) || partCaptures.includes(name) || name.startsWith('_')),
  );
  if (unknown) throw new Error(`a query has the unknown capture @${unknown}`);
}

interface FormMatch extends CaptureMeaning {
  head: string;
  node: TreeSitterNode;
  start: number;
  end: number;
  name: TreeSitterNode | undefined;
  owner: TreeSitterNode | undefined;
}

function formMatchesOf({ captures: found }: QueryMatch): FormMatch[] {
  const nodeFor = (wanted: string): TreeSitterNode | undefined =>
    found.find(({ name }) => name === wanted)?.node;
  return found.flatMap(({ name: head, node }) => {
    const capture = captures[head];
    if (!capture) return [];
    const parts = { name: nodeFor('name'), owner: nodeFor('owner') };
    return [{ ...capture, ...parts, head, node, start: node.startIndex, end: node.endIndex }];
  });
}

/** Return the name that a node spells, without any quotes around it. */
function nameIn(node: TreeSitterNode, capture: string, grammar: Grammar): string {
  if (grammar.dottedNames?.includes(node.type))
    return node.namedChildren.map((part) => nameIn(part, capture, grammar)).join('.');
  const text = node.text.replace(/^(["'])(.*)\1$/s, '$2');
  return grammar.plainName?.(text, capture) ?? text;
}

export function definitionsFromQueryMatches(
  matches: QueryMatch[],
  source: Source,
  grammar: Grammar,
): Definition[] {
  const sorted = matches
    .flatMap(formMatchesOf)
    .sort((a, b) => a.start - b.start || b.end - a.end || Number(Boolean(a.role)) - Number(Boolean(b.role)));
  const definitions: Definition[] = [];
  const open: { end: number; id: number; path: string; isLocal: boolean }[] = [];
  /** Several query patterns may match the same name node, so remember the nodes that have been handled. */
  const handledNameIds = new Set<number>();
  const latestByName = new Map<string, { node: TreeSitterNode; definition: Definition }>();
  for (const match of sorted) {
    const { node, name, owner, head, kind, role = 'definition', start, end } = match;
    if (name ? handledNameIds.has(name.id) : grammar.isTransparent?.(node)) continue;
    // In `a = b = 1`, the node for `b` is nested in the node for `a`, which would give the name `a.b`. To avoid
    // that, treat definitions in the same statement as siblings.
    const wrapper = name && outermostWrappingNodeOf(node, grammar);
    const id = wrapper?.id ?? node.id;
    while ((open.at(-1)?.end ?? Infinity) <= start || open.at(-1)?.id === id) open.pop();
    const outer = open.at(-1);
    const isNamed = name && wrapper && (!outer?.isLocal || match.isNamedInLocalScope);
    const own = isNamed ? [owner && nameIn(owner, 'owner', grammar), nameIn(name, head, grammar)] : [];
    const path = [grammar.isFlat ? '' : outer?.path, ...own].filter(Boolean).join('.');
    open.push({ end, id, path, isLocal: match.hasLocalScope || (Boolean(outer?.isLocal) && !isNamed) });
    if (name) handledNameIds.add(name.id);
    if (!isNamed) continue;

    const form = formOfNode(wrapper, source, grammar);
    // Merge overload signatures and their implementation into one definition.
    const previous = definitions.at(-1);
    if (previous?.head === 'signature' && previous.name === path)
      form.start = definitions.pop()?.form.start ?? 0;
    const body = { start: name.endIndex, end: form.end };
    const aliases = grammar.isFlat ? [] : shorterSpellingsOfQualifiedName(path);
    const definition: Definition = { name: path, aliases, head, kind, role, form, at: name.startIndex, body };
    const earlier = latestByName.get(path);
    if (earlier && grammar.belongTogether?.(earlier.node, wrapper)) {
      earlier.definition.group ??= earlier.definition.at;
      definition.group = earlier.definition.group;
    }
    latestByName.set(path, { node: wrapper, definition });
    definitions.push(definition);
  }
  return definitions;
}
