// This module finds the settings that one file of an Emacs config can define for all the others: variables that
// hold keys, leader keys, general.el definers and disabled packages.

import type { Source } from '../../../../base/files/source.js';
import { flattenForms } from '../../../code/reader.js';
import { atomTextOf, headSymbolOf, type Sexp, sexpsOf } from '../../../code/readers/sexp.js';
import { assignmentsIn } from '../../lisp/definitions.js';
import type { ConfigWideKeyBindingSettings } from './bindings.js';
import type { BindingCollector } from './collector.js';
import {
  definersProvidedByGeneralEl,
  emptyGeneralDefinerOptions,
  readGeneralKeywordArguments,
} from './general.js';
import {
  type KeySequence,
  type KeyStringNotation,
  keySequenceFromLispForm,
  parseKeyDescription,
} from './notation.js';

const assignmentsTo = (variable: string, sources: readonly Source[]): { source: Source; value: Sexp }[] =>
  sources
    .filter(({ text }) => text.includes(variable))
    .flatMap((source) =>
      assignmentsIn(source).flatMap(({ name, value }) => (name === variable ? { source, value } : [])),
    );

/** Return the key sequence in a variable, or undefined unless the config assigns that variable exactly once. */
export function keySequenceInVariable(
  variable: string,
  style: KeyStringNotation,
  sources: readonly Source[],
): KeySequence | undefined {
  const [only, another] = assignmentsTo(variable, sources);
  return only && !another ? keySequenceFromLispForm(only.source.text, only.value, style) : undefined;
}

export const isVariableSetNonNil = (variable: string, sources: readonly Source[]): boolean =>
  assignmentsTo(variable, sources).some(
    ({ source, value }) => source.text.slice(value.start, value.end) !== 'nil',
  );

export function readConfigWideKeyBindingSettings(
  sources: readonly Source[],
  collectorFor: (source: Source) => BindingCollector,
): ConfigWideKeyBindingSettings {
  const definers = definersProvidedByGeneralEl();
  for (const source of sources.filter(({ text }) => /general-(?:create-definer|evil-setup)/.test(text))) {
    const collector = collectorFor(source);
    for (const form of flattenForms(sexpsOf(source))) {
      const [head, { children }] = [headSymbolOf(source.text, form), form];
      if (head === 'general-create-definer') {
        const wrapped = definers.get(collector.symbolName(collector.valueAfter(children, ':wrapping')));
        definers.set(
          collector.symbolName(children[1]),
          readGeneralKeywordArguments(collector, children, wrapped ?? emptyGeneralDefinerOptions),
        );
      } else if (head === 'general-evil-setup' && collector.symbolName(children[1]) === 't') {
        for (const [name, options] of definersProvidedByGeneralEl())
          if (name.endsWith('map')) definers.set(name.replace('general-', ''), options);
      }
    }
  }
  const leader = (variable: string, defaultKeys: string): KeySequence | undefined =>
    isVariableSetNonNil(variable, sources)
      ? keySequenceInVariable(variable, 'kbd', sources)
      : parseKeyDescription(defaultKeys);
  return {
    definers,
    leaders: {
      ':leader': leader('doom-leader-key', 'SPC'),
      ':localleader': leader('doom-localleader-key', 'SPC m'),
    },
  };
}

/**
 * Return the packages that a Doom config disables. A package that one file disables is disabled in every file.
 */
export function disabledDoomPackagesIn(sources: readonly Source[]): Set<string> {
  const names = sources
    .filter(({ text }) => /package!|disable-packages!/.test(text))
    .flatMap((source) =>
      sexpsOf(source).flatMap((form) => {
        const [head, ...words] = form.children.map((each) => atomTextOf(source.text, each));
        if (head === 'disable-packages!') return words;
        return head === 'package!' && words.includes(':disable') && words[words.indexOf(':disable') + 1] === 't'
          ? words.slice(0, 1)
          : [];
      }),
    );
  return new Set(names);
}
