// This module links each use of a name in code to its definition, if the page has exactly one definition of it.

import { groupBy } from '../../../base/collections/group.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { lineAtOffset } from '../../../base/files/source.js';
import type { Binding } from '../../../syntax/code/binding.js';
import type { Token } from '../../../syntax/code/colours.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { blanked, type Definition } from '../../../syntax/code/reader.js';
import type { CodeBlock, Destination } from '../../export/tree.js';
import type { Job } from '../renderer.js';
import type { Listing, Placed, Target } from './places.js';
import { fragmentFor, textSpansIn } from './places.js';

/**
 * This pattern matches the identifiers of most languages, including dotted ones such as `M.setup`. It does not
 * match the `setup` in `f().setup` or in `{ setup = 1 }`.
 */
const dottedIdentifiers =
  /(?<![\w.$])[\p{L}_$][\p{L}\p{N}_$#]*(?:[.:][\p{L}_][\p{L}\p{N}_]*)*(?![\p{L}\p{N}_]| *=[^=])/gu;

/**
 * An `HtmlJob` adds `names`, which links names to their definitions. The field is unset while the content of a
 * link is rendered, because links cannot nest.
 */
export interface HtmlJob extends Job {
  names?: Names;
}

/**
 * A `CodeLinkSpan` is a range of a code block that links to `id` if `isLink` is true, and otherwise has that
 * id.
 */
export interface Mark extends Span {
  id: string;
  isLink: boolean;
}

const namespaceOf = (source: Source): string => {
  const { name, names } = languageOf(source);
  return names?.namespace ?? `${name} ${source.path}`;
};

/** Return the text of a code block with its strings and comments replaced by spaces. */
function blankStringsAndComments(listing: Listing, tokens: readonly Token[]): string {
  const isText = ({ role }: Token): boolean => role === 'string' || role === 'comment';
  let text = '';
  for (const token of tokens) text += isText(token) ? ' '.repeat(token.text.length) : token.text;
  // Shiki's tokens are not enough, because Shiki gives other colours to some words in strings and comments.
  return languageOf(listing.source).highlight ? text : blanked(text, textSpansIn(listing));
}

export class Names {
  private readonly byName: Map<string, Placed<Definition>[]>;
  private readonly targets: Map<CodeBlock, (Target & { length: number })[]>;
  private readonly listings: Map<CodeBlock, Listing>;
  private readonly bindingsByLine: Map<string, Placed<Binding>[]>;

  constructor(
    listings: readonly Listing[],
    definitions: readonly Placed<Definition>[],
    bindings: readonly Placed<Binding>[],
  ) {
    this.listings = new Map(listings.map((listing) => [listing.block, listing]));
    this.bindingsByLine = groupBy(
      bindings,
      ({ source, item }) => `${source.path}:${lineAtOffset(source, item.at)}`,
    );
    this.byName = groupBy(definitions, ({ item }) => item.name);
    const named = definitions.map((each) => ({
      ...each,
      length: each.block.text.startsWith(each.item.name, each.offset) ? each.item.name.length : 0,
    }));
    this.targets = groupBy(
      [...named, ...bindings.map((each) => ({ ...each, length: 0 }))],
      ({ block }) => block,
    );
  }

  /**
   * Return the id of the definition that inline code mentions. The code may be written as `name`, `name()`,
   * `$NAME` or `M-x name`.
   */
  idFor(code: string): string | undefined {
    return (this.uniqueDefinition(code) ?? this.uniqueDefinition(code.replace(/^(?:M-x |#?'|\$)|\(\)$/g, '')))
      ?.id;
  }

  /** If a link points at a source line that binds a key, return the URL of that binding on the page. */
  bindingAt(destination: Destination): string | undefined {
    const shown = destination.kind === 'document' && destination.shown;
    const [binding] = (shown && this.bindingsByLine.get(`${shown.file}:${shown.line}`)) || [];
    return binding && fragmentFor(binding.id);
  }

  /** Return the links and link targets of a code block. They are sorted by position and do not overlap. */
  marksIn(block: CodeBlock, tokens: readonly Token[]): Mark[] {
    const listing = this.listings.get(block);
    const linkTargets = (this.targets.get(block) ?? []).map(({ id, offset, length }) => ({
      id,
      start: offset,
      end: offset + length,
      isLink: false,
    }));
    const links = listing && this.byName.size > 0 ? this.linksIn(listing, tokens) : [];
    const overlapsNoTarget = (link: Mark): boolean =>
      linkTargets.every(({ start, end }) => link.end <= start || link.start >= Math.max(end, start + 1));
    return [...linkTargets, ...links.filter(overlapsNoTarget)].sort(
      (a, b) => a.start - b.start || a.end - b.end,
    );
  }

  private uniqueDefinition(name: string): Placed<Definition> | undefined {
    const [first, second] = this.byName.get(name) ?? [];
    return second ? undefined : first;
  }

  private linksIn(listing: Listing, tokens: readonly Token[]): Mark[] {
    const { source } = listing;
    const { words = dottedIdentifiers, means } = languageOf(source).names ?? {};
    const code = blankStringsAndComments(listing, tokens);
    const links: Mark[] = [];
    for (const { 0: word, index: start } of code.matchAll(words)) {
      const owner = words === dottedIdentifiers ? word.split(/[.:]/, 1)[0] : undefined;
      const found = this.uniqueDefinition(word) ?? this.uniqueDefinition(owner ?? '');
      if (!found || namespaceOf(found.source) !== namespaceOf(source)) continue;
      if (means?.(found.item, code.slice(Math.max(0, start - 20), start)) ?? true)
        links.push({ id: found.id, start, end: start + found.item.name.length, isLink: true });
    }
    return links;
  }
}
