// Links from a name to the one place on the page that defines it.

import { groupBy } from '../../../base/collections/group.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { lineAtOffset } from '../../../base/files/source.js';
import type { Binding } from '../../../syntax/code/keys/binding.js';
import { isShellLanguage, languageOf } from '../../../syntax/code/languages.js';
import { codeSnippet, tokensOf } from '../../../syntax/code/outline.js';
import { blanked, type Definition } from '../../../syntax/code/reader.js';
import type { CodeBlock, Destination } from '../../export/tree.js';
import type { Job } from '../renderer.js';
import type { Token } from './highlight/token.js';
import type { Listing, Placed, Target } from './places.js';
import { fragmentFor } from './places.js';

/** A job for HTML. It has no names inside a link, since links do not nest. */
export interface HtmlJob extends Job {
  names?: Names;
}

/** Characters of a block that link to an id, or have one. */
export interface Mark extends Span {
  id: string;
  isLink: boolean;
}

const lispWords = /(?:\\.|[^\s()[\]"'`,;#@\\])(?:\\.|[^\s()[\]"'`,;\\])*/g;
const shellWords = /(?<![\w./-])\w[\w-]*(?![\w./=])/g;
/** `M.setup`, but not the `setup` of `f().setup` or the key in `{ setup = 1 }`. */
const otherWords =
  /(?<![\w.$])[\p{L}_$][\p{L}\p{N}_$#]*(?:[.:][\p{L}_][\p{L}\p{N}_]*)*(?![\p{L}\p{N}_]| *=[^=])/gu;

const isShell = (source: Source): boolean => isShellLanguage(languageOf(source));

/** In these languages a name means the same in every file. In the others it belongs to its own. */
function namespaceOf(source: Source): string {
  const { name, lisp } = languageOf(source);
  return isShell(source) ? 'sh' : lisp || name === 'vim' ? name : `${name} ${source.path}`;
}

/** The block's text with spaces for its strings and comments. */
function bareCode({ block, source }: Listing, tokens: readonly Token[]): string {
  const isText = ({ role }: Token): boolean => role === 'string' || role === 'comment';
  const { name, lisp } = languageOf(source);
  let text = '';
  for (const token of tokens) text += isText(token) ? ' '.repeat(token.text.length) : token.text;
  if (lisp === 'emacs') return text;
  // Shiki gives other colours to some words inside strings and comments.
  const { strings, comments } = tokensOf(codeSnippet(block.text, name));
  return blanked(
    text,
    [...strings, ...comments].sort((a, b) => a.start - b.start),
  );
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
    const { lisp } = languageOf(source);
    const code = bareCode(listing, tokens);
    const links: Mark[] = [];
    for (const { 0: word, index: start } of code.matchAll(
      lisp ? lispWords : isShell(source) ? shellWords : otherWords,
    )) {
      const found = this.only(word) ?? (lisp ? undefined : this.only(word.split(/[.:]/, 1)[0] ?? ''));
      if (!found || namespaceOf(found.source) !== namespaceOf(source)) continue;
      // The package `window` is not the variable `window`.
      const isOtherMeaning =
        lisp &&
        /package|other/.test(found.item.kind) &&
        !/(?:'|:after |after! )$/.test(code.slice(Math.max(0, start - 7), start));
      if (!isOtherMeaning)
        links.push({ id: found.id, start, end: start + found.item.name.length, isLink: true });
    }
    return links;
  }
}
