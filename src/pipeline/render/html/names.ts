// This module links each use of a name in code to its definition, if the page has exactly one definition of it.

import { groupBy } from '../../../base/collections/group.js';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import { lineAtOffset } from '../../../base/files/source.js';
import type { KeyBinding } from '../../../syntax/code/binding.js';
import type { HighlightToken } from '../../../syntax/code/colours.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { blankOutSpans, type Definition } from '../../../syntax/code/reader.js';
import type { CodeBlock, LinkDestination } from '../../export/tree.js';
import type { RenderJob } from '../renderer.js';
import type { AnchoredDefinitionOrBinding, AnchorInCodeBlock, CodeBlockWithSource } from './places.js';
import { codeSpansExcludedFromLinking, urlFragmentFor } from './places.js';

/**
 * This pattern matches the identifiers of most languages, including dotted ones such as `M.setup`. It does not
 * match the `setup` in `f().setup` or in `{ setup = 1 }`.
 */
const dottedIdentifiers =
  /(?<![\w.$])[\p{L}_$][\p{L}\p{N}_$#]*(?:[.:][\p{L}_][\p{L}\p{N}_]*)*(?![\p{L}\p{N}_]| *=[^=])/gu;

/**
 * An `HtmlRenderJob` is a `RenderJob` with one more field, `names`, which links identifiers in code to their
 * definitions. The field is unset while the content of a link is rendered, because links cannot nest.
 */
export interface HtmlRenderJob extends RenderJob {
  names?: DefinitionLinker;
}

/**
 * A `CodeLinkOrTargetSpan` is a range of a code block that is either a link (`isLink`) or a link target. `id`
 * is the HTML id of the target in both cases.
 */
export interface CodeLinkOrTargetSpan extends TextSpan {
  id: string;
  isLink: boolean;
}

const namespaceOf = (source: Source): string => {
  const { name, names } = languageOf(source);
  return names?.namespace ?? `${name} ${source.path}`;
};

/** Return the text of a code block with its strings and comments replaced by spaces. */
function blankStringsAndComments(listing: CodeBlockWithSource, tokens: readonly HighlightToken[]): string {
  const isText = ({ role }: HighlightToken): boolean => role === 'string' || role === 'comment';
  let text = '';
  for (const token of tokens) text += isText(token) ? ' '.repeat(token.text.length) : token.text;
  // Shiki does not label every word in a string or comment as such. So for a language that Shiki highlights,
  // also blank out the strings and comments that our own parser found.
  return languageOf(listing.source).highlight
    ? text
    : blankOutSpans(text, codeSpansExcludedFromLinking(listing));
}

export class DefinitionLinker {
  private readonly byName: Map<string, AnchoredDefinitionOrBinding<Definition>[]>;
  private readonly targets: Map<CodeBlock, (AnchorInCodeBlock & { length: number })[]>;
  private readonly listings: Map<CodeBlock, CodeBlockWithSource>;
  private readonly bindingsByLine: Map<string, AnchoredDefinitionOrBinding<KeyBinding>[]>;

  constructor(
    listings: readonly CodeBlockWithSource[],
    definitions: readonly AnchoredDefinitionOrBinding<Definition>[],
    bindings: readonly AnchoredDefinitionOrBinding<KeyBinding>[],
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
  bindingUrlFor(destination: LinkDestination): string | undefined {
    const shown = destination.kind === 'document' && destination.shown;
    const [binding] = (shown && this.bindingsByLine.get(`${shown.file}:${shown.line}`)) || [];
    return binding && urlFragmentFor(binding.id);
  }

  /** Return the links and link targets of a code block. They are sorted by position and do not overlap. */
  linkSpansIn(block: CodeBlock, tokens: readonly HighlightToken[]): CodeLinkOrTargetSpan[] {
    const listing = this.listings.get(block);
    const linkTargets = (this.targets.get(block) ?? []).map(({ id, offset, length }) => ({
      id,
      start: offset,
      end: offset + length,
      isLink: false,
    }));
    const links = listing && this.byName.size > 0 ? this.linksIn(listing, tokens) : [];
    const overlapsNoTarget = (link: CodeLinkOrTargetSpan): boolean =>
      linkTargets.every(({ start, end }) => link.end <= start || link.start >= Math.max(end, start + 1));
    return [...linkTargets, ...links.filter(overlapsNoTarget)].sort(
      (a, b) => a.start - b.start || a.end - b.end,
    );
  }

  private uniqueDefinition(name: string): AnchoredDefinitionOrBinding<Definition> | undefined {
    const [first, second] = this.byName.get(name) ?? [];
    return second ? undefined : first;
  }

  private linksIn(listing: CodeBlockWithSource, tokens: readonly HighlightToken[]): CodeLinkOrTargetSpan[] {
    const { source } = listing;
    const { words = dottedIdentifiers, refersTo } = languageOf(source).names ?? {};
    const code = blankStringsAndComments(listing, tokens);
    const links: CodeLinkOrTargetSpan[] = [];
    for (const { 0: word, index: start } of code.matchAll(words)) {
      const owner = words === dottedIdentifiers ? word.split(/[.:]/, 1)[0] : undefined;
      const found = this.uniqueDefinition(word) ?? this.uniqueDefinition(owner ?? '');
      if (!found || namespaceOf(found.source) !== namespaceOf(source)) continue;
      if (refersTo?.(found.item, code.slice(Math.max(0, start - 20), start)) ?? true)
        links.push({ id: found.id, start, end: start + found.item.name.length, isLink: true });
    }
    return links;
  }
}
