// `:form NAME`: the form that defines a name, or a key with all that is under it.

import { groupBy } from '../../base/collections/group.js';
import type { Advice, Problem, Span } from '../../base/diagnostics/diagnostic.js';
import { didYouMean, suggestName } from '../../base/diagnostics/nearest.js';
import {
  lineAtOffset,
  offsetOfLine,
  perSource,
  type Region,
  regionBetween,
  type Source,
} from '../../base/files/source.js';
import { definitionsOf, tokensOf } from '../../syntax/code/facts.js';
import {
  isKnownLanguage,
  languageByText,
  languageNamed,
  languageOf,
  orReadAs,
} from '../../syntax/code/languages.js';
import { doubtText, hasNames, markersHint, requireWhole, withoutComments } from '../../syntax/code/outline.js';
import type { Definition } from '../../syntax/code/reader.js';
import { nameSeparator } from '../../syntax/code/reader.js';
import type { Directive, Written } from '../../syntax/directive/directive.js';
import type { Excerpt, Query, Selection } from './selection.js';
import { excerptOf } from './selection.js';

const ranks: Definition['role'][] = ['definition', 'mention', 'install', 'setting'];

/** A file whose name tells no language is read as `:src` says, or else as what it looks like. */
export function readAs(source: Source, { block }: Pick<Directive, 'block'>): Source {
  if (isKnownLanguage(languageOf(source))) return source;
  const named = languageNamed(block?.language ?? '');
  return orReadAs(source, isKnownLanguage(named) ? named : languageByText(source.text));
}

/** What `:form` can choose. */
export const namedForms = perSource((source): Definition[] => {
  if (!hasNames(source)) return [];
  return definitionsOf(source).filter(({ isGuess }) => !isGuess);
});

const keysOf = perSource((source) => namedForms(source).filter(({ kind }) => kind === 'key'));

const byName = perSource((source) => groupBy(namedForms(source), ({ name }) => name.normalize()));

/** By the whole name; else a key by its path alone; else by a shorter name. */
function definitionsNamed(source: Source, name: string): Definition[] {
  const exact = byName(source).get(name) ?? [];
  const isUnder = (each: Definition): boolean => each.name.startsWith(`${name}.`);
  const found = [...exact, ...keysOf(source).filter(isUnder)];
  if (found.length > 0) return found;
  const spellings = [name, name.replace(nameSeparator, '.')];
  const isMeant = ({ name: whole, aliases, kind }: Definition): boolean =>
    kind !== 'key' && aliases !== undefined && [whole, ...aliases].some((alias) => spellings.includes(alias));
  return namedForms(source).filter(isMeant);
}

function choiceAmong(definitions: readonly Definition[]): string | undefined {
  const needsHead = definitions.every(({ name }) => name === definitions[0]?.name);
  const spellings = new Set(
    definitions.map(({ head, name }) => (needsHead ? `:form "${head} ${name}"` : `:form ${name}`)),
  );
  return `write ${[...spellings].slice(0, 5).join(' or ')}`;
}

/** The definitions that `NAME` or `KIND NAME` can mean. The kind is `function`, `variable`, … or a form's first word. */
function definitionsFor(source: Source, wanted: string): { name: string; all: Definition[]; advice?: Advice } {
  const whole = definitionsNamed(source, wanted);
  const [, kind, name = wanted] = (whole.length === 0 && /^\(?(\S+)\s+(\S+)$/.exec(wanted)) || [];
  const named = kind ? definitionsNamed(source, name) : whole;
  const all = named.filter((each) => !kind || each.kind === kind || each.head === kind);
  if (all.length > 0) return { name, all };
  if (named.length > 0) return { name, all, advice: { hint: choiceAmong(named) } };
  const spellings = namedForms(source).flatMap((each) => [
    each.name,
    ...(each.kind === 'key' ? [] : (each.aliases ?? [])),
  ]);
  const longer = namedForms(source).find(({ aliases }) => aliases?.includes(name))?.name;
  const advice = longer
    ? suggestName(name, longer)
    : didYouMean(wanted, new Set(spellings.map((each) => (kind ? `${kind} ${each}` : each))));
  return { name, all, advice };
}

/** With the comment after it on its last line, and then with the comma or semicolon before that too. */
function regionOfForm(source: Source, read: Source, { start, end }: Span): Region {
  requireWhole(read, { start, end });
  const lineEnd = offsetOfLine(source, lineAtOffset(source, end) + 1) - 1;
  const rest = source.text.slice(end, lineEnd);
  const hasComment = /[^\s,]/.test(rest) && /^[\s,;]*$/.test(withoutComments(read).slice(end, lineEnd));
  const goesOn =
    hasComment && tokensOf(read).comments.some((each) => each.start < lineEnd && lineEnd < each.end);
  return regionBetween(source, start, hasComment && !goesOn ? lineEnd : end);
}

/** A key's own form and those of the keys under it, which TOML and Nix may spread over the file. */
function keyExcerpt(source: Source, read: Source, keys: readonly Definition[]): Excerpt {
  const spans: Span[] = [];
  for (const { form } of keys.toSorted((a, b) => a.form.start - b.form.start)) {
    const last = spans.at(-1);
    const isNext = last && /^[\s,;]*$/.test(withoutComments(read).slice(last.end, form.start));
    if (last && isNext) last.end = Math.max(last.end, form.end);
    else spans.push({ start: form.start, end: form.end });
  }
  const parts = spans.map((span) => regionOfForm(source, read, span));
  return parts.length === 1 ? (parts[0] as Region) : excerptOf(source, parts);
}

function missing(source: Source, name: string, advice: Advice | undefined): Problem {
  const language = languageOf(source).name;
  if (!hasNames(source)) {
    const message = `:form knows no names in ${source.name}, whose language is ${language}`;
    return { code: 'missing-begin', message, hint: markersHint };
  }
  const message = `no form defines or configures "${name}" in ${source.name}`;
  const [doubt] = tokensOf(source).doubts;
  if (!doubt || advice) return { code: 'missing-begin', message, ...advice };
  return { code: 'missing-begin', message: `${message}, but ${doubtText(source, doubt)}`, hint: markersHint };
}

export function selectForm(query: Query, written: Written<string>): Selection {
  const { source, directive } = query;
  const read = readAs(source, directive);
  const { name, all, advice } = definitionsFor(read, written.value.normalize());
  const best =
    ranks.map((rank) => all.filter(({ role }) => role === rank)).find((found) => found.length > 0) ?? [];
  const [first] = best;
  if (!first) throw query.failure(written, missing(read, written.value, advice));

  // The tables of one name in TOML are a list, and all of it is meant.
  const rivals =
    first.kind === 'key' ? best.filter((each) => each.name === name && each.head !== 'table') : best;
  const differ = rivals.some((each) => each.head !== first.head || each.name !== first.name);
  const lines = new Set(rivals.map(({ form }) => lineAtOffset(source, form.start)));
  query.first(written, [...lines], differ ? choiceAmong(rivals) : undefined);
  const isWholeKey = first.kind === 'key' && lines.size <= 1;
  const region = isWholeKey ? keyExcerpt(source, read, best) : regionOfForm(source, read, first.form);
  return { region, origin: region.first };
}
