// `:form NAME`: the form that defines a name, or a key with all that is under it.

import { groupBy } from '../../base/collections/group.js';
import type { Advice, Problem } from '../../base/diagnostics/diagnostic.js';
import { didYouMean, suggestName } from '../../base/diagnostics/nearest.js';
import { lineAtOffset, perSource, type Source } from '../../base/files/source.js';
import { definitionsOf, tokensOf } from '../../syntax/code/facts.js';
import {
  isKnownLanguage,
  languageByText,
  languageNamed,
  languageOf,
  orReadAs,
} from '../../syntax/code/languages.js';
import { hasNames } from '../../syntax/code/outline.js';
import type { Definition } from '../../syntax/code/reader.js';
import { markersHint, nameSeparator } from '../../syntax/code/reader.js';
import { doubtText } from '../../syntax/code/whole.js';
import type { Directive, Written } from '../../syntax/directive/directive.js';
import { isNumberSearch } from '../../syntax/directive/directive.js';
import { excerptOfForms } from './form-text.js';
import { findText } from './search.js';
import type { Query, Selection } from './selection.js';

const mostLinesTried = 20;

const ranks: Definition['role'][] = ['definition', 'mention', 'install', 'setting'];

/** A file whose name tells no language is read as `:src` says, or else as what it looks like. */
export function readAs(source: Source, { block }: Pick<Directive, 'block'>): Source {
  const named = languageNamed(block?.language ?? '');
  if (isKnownLanguage(named)) return orReadAs(source, named);
  return languageOf(source).reader.hasNames ? source : orReadAs(source, languageByText(source.text));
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
  const { impliedKey } = languageOf(source);
  const found = [name, ...(impliedKey ? [`${impliedKey}.${name}`] : [])].flatMap((path) => [
    ...(byName(source).get(path) ?? []),
    ...keysOf(source).filter((each) => each.name.startsWith(`${path}.`)),
  ]);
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

function missing(source: Source, name: string, advice: Advice | undefined): Problem {
  const language = languageOf(source).name;
  if (!hasNames(source)) {
    const message = `:form knows no names in ${source.name}, whose language is ${language}`;
    const hint = isKnownLanguage(languageOf(source))
      ? markersHint
      : `name its language with :src, or ${markersHint}`;
    return { code: 'missing-begin', message, hint };
  }
  const message = `no form defines or configures "${name}" in ${source.name}`;
  const { doubts } = tokensOf(source);
  const hiding = doubts.find(({ start, end }) => source.text.slice(start, end).includes(name));
  const doubt = hiding ?? (advice ? undefined : doubts[0]);
  if (!doubt) return { code: 'missing-begin', message, ...advice };
  return { code: 'missing-begin', message: `${message}, but ${doubtText(source, doubt)}`, hint: markersHint };
}

/** For definitions of one name and kind: a link that chooses the second, by a line that only it has before it. */
function choiceBySearch(
  source: Source,
  [first = 0, second = 0]: number[],
  { target, form }: Directive,
): string {
  const texts = source.lines
    .slice(first, second)
    .reverse()
    .map((line) => line.trim());
  const isUsable = (text: string): boolean =>
    /^[\w#;(-][^[\]\\]*$/.test(text) && !isNumberSearch(text) && findText(source, text).lines.length === 1;
  const text = texts.slice(0, mostLinesTried).find(isUsable);
  return text === undefined
    ? markersHint
    : `to choose one, search for a line at or above it: [[${target.value}::${text}]] :form ${form?.value} shows the second`;
}

/** Whether two definitions are parts of one: the reader says so, or they stand on one line. */
function areOne(source: Source, a: Definition, b: Definition): boolean {
  if (a.name !== b.name) return false;
  const shareLine = lineAtOffset(source, a.at) === lineAtOffset(source, b.at);
  return (
    (a.group !== undefined && a.group === b.group) || (shareLine && a.role === b.role && a.kind === b.kind)
  );
}

/** `first`, and the others that `name` may mean just as well. The keys under a key are no rivals of it, and TOML's tables of one name are a list. */
function rivalsOf(source: Source, name: string, first: Definition, best: readonly Definition[]): Definition[] {
  // The path may have been found under the language's implied key.
  const path = first.name.endsWith(`.${name}`) ? first.name : name;
  return best
    .filter((each) => first.kind !== 'key' || (each.name === path && each.head !== 'table'))
    .filter((each) => each === first || !areOne(source, first, each));
}

function hintAmong(source: Source, rivals: readonly Definition[], directive: Directive): string | undefined {
  const differ = new Set(rivals.map(({ head, name }) => `${head} ${name}`)).size > 1;
  const lines = rivals.map(({ at }) => lineAtOffset(source, at));
  return differ ? choiceAmong(rivals) : choiceBySearch(source, lines, directive);
}

/** With `from`, the first definition that is named on that line or after it is meant. */
export function selectForm(query: Query, written: Written<string>, from?: number): Selection {
  const { source, directive } = query;
  const read = readAs(source, directive);
  const { name, all, advice } = definitionsFor(read, written.value.normalize());
  if (all.length === 0) throw query.failure(written, missing(read, written.value, advice));
  const later = all.filter(({ at }) => lineAtOffset(source, at) >= (from ?? 1));
  const rank = from ? later[0]?.role : ranks.find((each) => all.some(({ role }) => role === each));
  const best = later.filter(({ role }) => role === rank);
  const [first] = best;
  if (!first) {
    const message = `"${written.value}" is defined only above line ${from} of ${source.name}, where the link leads`;
    throw query.failure(written, { code: 'missing-begin', message });
  }

  const rivals = rivalsOf(source, name, first, best);
  const lines = [...new Set(rivals.map(({ form }) => lineAtOffset(source, form.start)))];
  if (lines.length > 1 && !from) query.first(written, lines, hintAmong(source, rivals, directive));
  const isWholeKey = first.kind === 'key' && lines.length <= 1;
  const chosen = isWholeKey ? best : later.filter((each) => areOne(source, first, each));
  const forms = chosen.map(({ form }) => form);
  const region = excerptOfForms(source, read, forms, directive.withComment);
  return { region, origin: region.first };
}
