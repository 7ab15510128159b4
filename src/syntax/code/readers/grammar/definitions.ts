// Turns the matches of a grammar's query into definitions, each named by its path: `Class.method`, `tools.one`.

import type { QueryMatch } from 'web-tree-sitter';
import type { Source } from '../../../../base/files/source.js';
import type { Definition } from '../../reader.js';
import { aliasesOf } from '../../reader.js';
import { formOf, withWrappers } from './extent.js';
import type { Grammar } from './grammar.js';
import type { Node } from './runtime.js';

interface Capture extends Pick<Definition, 'kind'> {
  role?: Definition['role'];
  /** What is defined inside it is local. */
  hides?: boolean;
  /** It has a name even inside a function. */
  escapes?: boolean;
}

const captures: Record<string, Capture> = {
  function: { kind: 'function', hides: true, escapes: true },
  signature: { kind: 'function' },
  prototype: { kind: 'function', role: 'mention' },
  declaration: { kind: 'variable', role: 'mention' },
  variable: { kind: 'variable' },
  class: { kind: 'other', escapes: true },
  module: { kind: 'other' },
  type: { kind: 'other' },
  impl: { kind: 'other', role: 'mention' },
  key: { kind: 'key' },
  table: { kind: 'key' },
  local: { kind: 'other', hides: true },
};

/** Those that go with a form's capture. A capture that only a predicate needs starts with an underscore. */
const partCaptures = ['name', 'owner'];

/** Throws for a capture that means nothing to us, which is most likely a misspelling. */
export function checkCaptures(names: readonly string[]): void {
  const unknown = names.find(
    (name) => !(Object.hasOwn(captures, name) || partCaptures.includes(name) || name.startsWith('_')),
  );
  if (unknown) throw new Error(`a query has the unknown capture @${unknown}`);
}

interface Match extends Capture {
  head: string;
  node: Node;
  start: number;
  end: number;
  name: Node | undefined;
  owner: Node | undefined;
}

function matchOf({ captures: found }: QueryMatch): Match[] {
  const nodeFor = (wanted: string): Node | undefined => found.find(({ name }) => name === wanted)?.node;
  return found.flatMap(({ name: head, node }) => {
    const capture = captures[head];
    if (!capture) return [];
    const parts = { name: nodeFor('name'), owner: nodeFor('owner') };
    return [{ ...capture, ...parts, head, node, start: node.startIndex, end: node.endIndex }];
  });
}

/** The name that a node spells, without its quotes. */
function nameIn(node: Node, capture: string, grammar: Grammar): string {
  if (grammar.dottedNames?.includes(node.type))
    return node.namedChildren.map((part) => nameIn(part, capture, grammar)).join('.');
  const text = node.text.replace(/^(["'])(.*)\1$/s, '$2');
  return grammar.plainName?.(text, capture) ?? text;
}

export function definitionsIn(matches: QueryMatch[], source: Source, grammar: Grammar): Definition[] {
  const sorted = matches
    .flatMap(matchOf)
    .sort((a, b) => a.start - b.start || b.end - a.end || Number(Boolean(a.role)) - Number(Boolean(b.role)));
  const definitions: Definition[] = [];
  const open: { end: number; id: number; path: string; isLocal: boolean }[] = [];
  /** Several patterns may match one name. */
  const taken = new Set<number>();
  const latest = new Map<string, { node: Node; definition: Definition }>();
  for (const match of sorted) {
    const { node, name, owner, head, kind, role = 'definition', start, end } = match;
    if (name ? taken.has(name.id) : grammar.isTransparent?.(node)) continue;
    // In `a = b = 1`, `b` does not belong to `a`.
    const wrapper = name && withWrappers(node, grammar);
    const id = wrapper?.id ?? node.id;
    while ((open.at(-1)?.end ?? Infinity) <= start || open.at(-1)?.id === id) open.pop();
    const outer = open.at(-1);
    const isNamed = name && wrapper && (!outer?.isLocal || match.escapes);
    const own = isNamed ? [owner && nameIn(owner, 'owner', grammar), nameIn(name, head, grammar)] : [];
    const path = [grammar.isFlat ? '' : outer?.path, ...own].filter(Boolean).join('.');
    open.push({ end, id, path, isLocal: match.hides || (Boolean(outer?.isLocal) && !isNamed) });
    if (name) taken.add(name.id);
    if (!isNamed) continue;

    const form = formOf(wrapper, source, grammar);
    // Overloads and their implementation are one definition.
    const previous = definitions.at(-1);
    if (previous?.head === 'signature' && previous.name === path)
      form.start = definitions.pop()?.form.start ?? 0;
    const body = { start: name.endIndex, end: form.end };
    const aliases = grammar.isFlat ? [] : aliasesOf(path);
    const definition: Definition = { name: path, aliases, head, kind, role, form, at: name.startIndex, body };
    const earlier = latest.get(path);
    if (earlier && grammar.belongTogether?.(earlier.node, wrapper)) {
      earlier.definition.group ??= earlier.definition.at;
      definition.group = earlier.definition.group;
    }
    latest.set(path, { node: wrapper, definition });
    definitions.push(definition);
  }
  return definitions;
}
