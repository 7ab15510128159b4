// Links from a name to the one place on the page that defines it.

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

/** The names in most languages: `M.setup`, but not the `setup` of `f().setup` or the key in `{ setup = 1 }`. */
const dottedWords =
  /(?<![\w.$])[\p{L}_$][\p{L}\p{N}_$#]*(?:[.:][\p{L}_][\p{L}\p{N}_]*)*(?![\p{L}\p{N}_]| *=[^=])/gu;

/** A job for HTML. It has no names inside a link, since links do not nest. */
export interface HtmlJob extends Job {
  names?: Names;
}

/** Characters of a block that link to an id, or have one. */
export interface Mark extends Span {
  id: string;
  isLink: boolean;
}

const namespaceOf = (source: Source): string => {
  const { name, names } = languageOf(source);
  return names?.namespace ?? `${name} ${source.path}`;
};

/** The block's text with spaces for its strings and comments. */
function bareCode(listing: Listing, tokens: readonly Token[]): string {
  const isText = ({ role }: Token): boolean => role === 'string' || role === 'comment';
  let text = '';
  for (const token of tokens) text += isText(token) ? ' '.repeat(token.text.length) : token.text;
  // Shiki gives other colours to some words inside strings and comments.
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

  /** For inline code: `name`, `name()`, `$NAME` or `M-x name`. */
  idFor(code: string): string | undefined {
    return (this.only(code) ?? this.only(code.replace(/^(?:M-x |#?'|\$)|\(\)$/g, '')))?.id;
  }

  /** The address of a key binding, where a link means its line. */
  bindingAt(destination: Destination): string | undefined {
    const shown = destination.kind === 'document' && destination.shown;
    const [binding] = (shown && this.bindingsByLine.get(`${shown.file}:${shown.line}`)) || [];
    return binding && fragmentFor(binding.id);
  }

  /** In the order of the text, and without overlap. */
  marksIn(block: CodeBlock, tokens: readonly Token[]): Mark[] {
    const listing = this.listings.get(block);
    const own = (this.targets.get(block) ?? []).map(({ id, offset, length }) => ({
      id,
      start: offset,
      end: offset + length,
      isLink: false,
    }));
    const links = listing && this.byName.size > 0 ? this.linksIn(listing, tokens) : [];
    const isApart = (link: Mark): boolean =>
      own.every(({ start, end }) => link.end <= start || link.start >= Math.max(end, start + 1));
    return [...own, ...links.filter(isApart)].sort((a, b) => a.start - b.start || a.end - b.end);
  }

  private only(name: string): Placed<Definition> | undefined {
    const [first, second] = this.byName.get(name) ?? [];
    return second ? undefined : first;
  }

  private linksIn(listing: Listing, tokens: readonly Token[]): Mark[] {
    const { source } = listing;
    const { words = dottedWords, means } = languageOf(source).names ?? {};
    const code = bareCode(listing, tokens);
    const links: Mark[] = [];
    for (const { 0: word, index: start } of code.matchAll(words)) {
      const owner = words === dottedWords ? word.split(/[.:]/, 1)[0] : undefined;
      const found = this.only(word) ?? this.only(owner ?? '');
      if (!found || namespaceOf(found.source) !== namespaceOf(source)) continue;
      if (means?.(found.item, code.slice(Math.max(0, start - 20), start)) ?? true)
        links.push({ id: found.id, start, end: start + found.item.name.length, isLink: true });
    }
    return links;
  }
}
