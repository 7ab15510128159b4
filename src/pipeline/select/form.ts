// This module implements `:form NAME`. It selects the form that defines a name, or a key with everything nested
// under it.

import { groupBy } from '../../base/collections/group.js';
import type { HintAndFix, Problem } from '../../base/diagnostics/diagnostic.js';
import { didYouMean, suggestName } from '../../base/diagnostics/nearest.js';
import { lineAtOffset, memoizePerSource, type Source } from '../../base/files/source.js';
import { commentsAndStringsOf, definitionsOf } from '../../syntax/code/facts.js';
import {
  guessLanguageFromText,
  isKnownLanguage,
  languageNamed,
  languageOf,
  sourceWithFallbackLanguage,
} from '../../syntax/code/languages.js';
import { canSelectFormsByName } from '../../syntax/code/outline.js';
import type { Definition } from '../../syntax/code/reader.js';
import { hintToUseMarkersInstead, qualifiedNameSeparator } from '../../syntax/code/reader.js';
import { describeDoubt } from '../../syntax/code/whole.js';
import type { Directive, ParsedValueWithSpan } from '../../syntax/directive/directive.js';
import { isLineNumberSearch } from '../../syntax/directive/directive.js';
import { excerptOfForms } from './form-text.js';
import { findLinesWithText } from './search.js';
import type { DirectiveSelectionRequest, SelectedSourceLines } from './selection.js';

const maxLinesTried = 20;

/**
 * One name may appear in several roles. For example, a variable may be defined in one place and set in another.
 * This list ranks the roles, and `:form` shows the highest-ranked one.
 */
const rolesByPreference: Definition['role'][] = ['definition', 'mention', 'install', 'setting'];

/**
 * Return the source with its language filled in. A file's name usually gives the language. Failing that, use
 * the directive's `:src`, or guess from the text.
 */
export function sourceWithInferredLanguage(source: Source, { block }: Pick<Directive, 'block'>): Source {
  const named = languageNamed(block?.language ?? '');
  if (isKnownLanguage(named)) return sourceWithFallbackLanguage(source, named);
  return languageOf(source).reader.hasNames
    ? source
    : sourceWithFallbackLanguage(source, guessLanguageFromText(source.text));
}

/** Return the definitions in a source that `:form` can select by name. */
export const selectableDefinitionsOf = memoizePerSource((source): Definition[] => {
  if (!canSelectFormsByName(source)) return [];
  return definitionsOf(source).filter(({ isGuess }) => !isGuess);
});

const keyDefinitionsOf = memoizePerSource((source) =>
  selectableDefinitionsOf(source).filter(({ kind }) => kind === 'key'),
);

const definitionsByName = memoizePerSource((source) =>
  groupBy(selectableDefinitionsOf(source), ({ name }) => name.normalize()),
);

/**
 * Return the definitions of a name. In a data file, the key `a` also brings its nested keys, such as `a.b`. If
 * nothing has the exact name, accept a short form of a name, such as `setup` for the function `M.setup`. Keys
 * have no short forms.
 */
function definitionsNamed(source: Source, name: string): Definition[] {
  const { impliedKey } = languageOf(source);
  const found = [name, ...(impliedKey ? [`${impliedKey}.${name}`] : [])].flatMap((path) => [
    ...(definitionsByName(source).get(path) ?? []),
    ...keyDefinitionsOf(source).filter((each) => each.name.startsWith(`${path}.`)),
  ]);
  if (found.length > 0) return found;
  const spellings = [name, name.replace(qualifiedNameSeparator, '.')];
  const isMeant = ({ name: whole, aliases, kind }: Definition): boolean =>
    kind !== 'key' && aliases !== undefined && [whole, ...aliases].some((alias) => spellings.includes(alias));
  return selectableDefinitionsOf(source).filter(isMeant);
}

function hintToChooseByName(definitions: readonly Definition[]): string | undefined {
  const needsHead = definitions.every(({ name }) => name === definitions[0]?.name);
  const spellings = new Set(
    definitions.map(({ head, name }) => (needsHead ? `:form "${head} ${name}"` : `:form ${name}`)),
  );
  return `write ${[...spellings].slice(0, 5).join(' or ')}`;
}

/**
 * Return the definitions that match `:form NAME` or `:form "KIND NAME"`, with advice if none does. KIND is
 * either a category such as `function`, or the form's first word, such as `defun`.
 */
function resolveFormName(
  source: Source,
  wanted: string,
): { name: string; all: Definition[]; advice?: HintAndFix } {
  const whole = definitionsNamed(source, wanted);
  const [, kind, name = wanted] = (whole.length === 0 && /^\(?(\S+)\s+(\S+)$/.exec(wanted)) || [];
  const named = kind ? definitionsNamed(source, name) : whole;
  const all = named.filter((each) => !kind || each.kind === kind || each.head === kind);
  if (all.length > 0) return { name, all };
  if (named.length > 0) return { name, all, advice: { hint: hintToChooseByName(named) } };
  const spellings = selectableDefinitionsOf(source).flatMap((each) => [
    each.name,
    ...(each.kind === 'key' ? [] : (each.aliases ?? [])),
  ]);
  const longer = selectableDefinitionsOf(source).find(({ aliases }) => aliases?.includes(name))?.name;
  const advice = longer
    ? suggestName(name, longer)
    : didYouMean(wanted, new Set(spellings.map((each) => (kind ? `${kind} ${each}` : each))));
  return { name, all, advice };
}

function missingFormProblem(source: Source, name: string, advice: HintAndFix | undefined): Problem {
  const language = languageOf(source).name;
  if (!canSelectFormsByName(source)) {
    const message = `:form knows no names in ${source.name}, whose language is ${language}`;
    const hint = isKnownLanguage(languageOf(source))
      ? hintToUseMarkersInstead
      : `name its language with :src, or ${hintToUseMarkersInstead}`;
    return { code: 'missing-begin', message, hint };
  }
  const message = `no form defines or configures "${name}" in ${source.name}`;
  const { doubts } = commentsAndStringsOf(source);
  const doubtWithName = doubts.find(({ start, end }) => source.text.slice(start, end).includes(name));
  const doubt = doubtWithName ?? (advice ? undefined : doubts[0]);
  if (!doubt) return { code: 'missing-begin', message, ...advice };
  return {
    code: 'missing-begin',
    message: `${message}, but ${describeDoubt(source, doubt)}`,
    hint: hintToUseMarkersInstead,
  };
}

/**
 * Build the hint for a name that has two definitions of the same kind. The hint suggests a link such as
 * `[[init.el::TEXT]]`, which makes `:form` skip the first definition. TEXT is a unique line below the start of
 * the first definition, and no lower than the start of the second.
 */
function hintToChooseBySearch(
  source: Source,
  [first = 0, second = 0]: number[],
  { target, form }: Directive,
): string {
  const texts = source.lines
    .slice(first, second)
    .reverse()
    .map((line) => line.trim());
  const isUsable = (text: string): boolean =>
    /^[\w#;(-][^[\]\\]*$/.test(text) &&
    !isLineNumberSearch(text) &&
    findLinesWithText(source, text).lines.length === 1;
  const text = texts.slice(0, maxLinesTried).find(isUsable);
  return text === undefined
    ? hintToUseMarkersInstead
    : `to choose one, search for a line at or above it: [[${target.value}::${text}]] :form ${form?.value} shows the second`;
}

/**
 * Return whether `:form` treats two definitions of a name as one. That is true of overloaded methods. It is
 * also true if one line defines the name twice in the same way.
 */
function areSameDefinition(source: Source, a: Definition, b: Definition): boolean {
  if (a.name !== b.name) return false;
  const shareLine = lineAtOffset(source, a.at) === lineAtOffset(source, b.at);
  return (
    (a.group !== undefined && a.group === b.group) || (shareLine && a.role === b.role && a.kind === b.kind)
  );
}

/**
 * Return `first`, which is the preferred match for `:form NAME`, along with every equally good match. More than
 * one result means that the name is ambiguous. A nested key such as `a.b` does not make `a` ambiguous. Neither
 * do repeated TOML tables, which form one list.
 */
function findCompetingDefinitions(
  source: Source,
  name: string,
  first: Definition,
  best: readonly Definition[],
): Definition[] {
  // The key may have been found under a prefix that the language lets users omit, such as `config.` in Nix.
  const path = first.name.endsWith(`.${name}`) ? first.name : name;
  return best
    .filter((each) => first.kind !== 'key' || (each.name === path && each.head !== 'table'))
    .filter((each) => each === first || !areSameDefinition(source, first, each));
}

function ambiguityHint(
  source: Source,
  competitors: readonly Definition[],
  directive: Directive,
): string | undefined {
  const differ = new Set(competitors.map(({ head, name }) => `${head} ${name}`)).size > 1;
  const lines = competitors.map(({ at }) => lineAtOffset(source, at));
  return differ ? hintToChooseByName(competitors) : hintToChooseBySearch(source, lines, directive);
}

/** Select the definition that `:form` names. If `from` is given, take the first one on or after that line. */
export function selectForm(
  query: DirectiveSelectionRequest,
  written: ParsedValueWithSpan<string>,
  from?: number,
): SelectedSourceLines {
  const { source, directive } = query;
  const sourceWithLanguage = sourceWithInferredLanguage(source, directive);
  const { name, all, advice } = resolveFormName(sourceWithLanguage, written.value.normalize());
  if (all.length === 0)
    throw query.failure(written, missingFormProblem(sourceWithLanguage, written.value, advice));
  const later = all.filter(({ at }) => lineAtOffset(source, at) >= (from ?? 1));
  const rank = from ? later[0]?.role : rolesByPreference.find((each) => all.some(({ role }) => role === each));
  const best = later.filter(({ role }) => role === rank);
  const [first] = best;
  if (!first) {
    const message = `"${written.value}" is defined only above line ${from} of ${source.name}, where the link leads`;
    throw query.failure(written, { code: 'missing-begin', message });
  }

  const competitors = findCompetingDefinitions(source, name, first, best);
  const lines = [...new Set(competitors.map(({ form }) => lineAtOffset(source, form.start)))];
  if (lines.length > 1 && !from)
    query.pickFirstMatch(written, lines, ambiguityHint(source, competitors, directive));
  const isWholeKey = first.kind === 'key' && lines.length <= 1;
  const chosen = isWholeKey ? best : later.filter((each) => areSameDefinition(source, first, each));
  const forms = chosen.map(({ form }) => form);
  const region = excerptOfForms(source, sourceWithLanguage, forms, directive.withComment);
  return { region, origin: region.first };
}
