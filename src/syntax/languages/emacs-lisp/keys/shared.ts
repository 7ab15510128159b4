// This module finds the settings that one file of an Emacs config can define for all the others: variables that
// hold keys, leader keys, general.el definers and disabled packages.

import type { Source } from '../../../../base/files/source.js';
import { descend } from '../../../code/reader.js';
import { headOf, type Sexp, sexpsOf, wordOf } from '../../../code/readers/sexp.js';
import { assignmentsIn } from '../../lisp/definitions.js';
import type { Shared } from './bindings.js';
import type { Collector } from './collector.js';
import { builtInDefiners, noOptions, optionsIn } from './general.js';
import { type Keys, keysOf, parseKeys, type StringStyle } from './notation.js';

const assignmentsTo = (variable: string, sources: readonly Source[]): { source: Source; value: Sexp }[] =>
  sources
    .filter(({ text }) => text.includes(variable))
    .flatMap((source) =>
      assignmentsIn(source).flatMap(({ name, value }) => (name === variable ? { source, value } : [])),
    );

/** Return the key sequence in a variable, or undefined unless the config assigns that variable exactly once. */
export function keysInVariable(
  variable: string,
  style: StringStyle,
  sources: readonly Source[],
): Keys | undefined {
  const [only, another] = assignmentsTo(variable, sources);
  return only && !another ? keysOf(only.source.text, only.value, style) : undefined;
}

export const isSet = (variable: string, sources: readonly Source[]): boolean =>
  assignmentsTo(variable, sources).some(
    ({ source, value }) => source.text.slice(value.start, value.end) !== 'nil',
  );

export function sharedBy(sources: readonly Source[], collectorFor: (source: Source) => Collector): Shared {
  const definers = builtInDefiners();
  for (const source of sources.filter(({ text }) => /general-(?:create-definer|evil-setup)/.test(text))) {
    const collector = collectorFor(source);
    for (const form of descend(sexpsOf(source))) {
      const [head, { children }] = [headOf(source.text, form), form];
      if (head === 'general-create-definer') {
        const wrapped = definers.get(collector.word(collector.valueAfter(children, ':wrapping')));
        definers.set(collector.word(children[1]), optionsIn(collector, children, wrapped ?? noOptions));
      } else if (head === 'general-evil-setup' && collector.word(children[1]) === 't') {
        for (const [name, options] of builtInDefiners())
          if (name.endsWith('map')) definers.set(name.replace('general-', ''), options);
      }
    }
  }
  const leader = (variable: string, defaultKeys: string): Keys | undefined =>
    isSet(variable, sources) ? keysInVariable(variable, 'kbd', sources) : parseKeys(defaultKeys);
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
export function disabledIn(sources: readonly Source[]): Set<string> {
  const names = sources
    .filter(({ text }) => /package!|disable-packages!/.test(text))
    .flatMap((source) =>
      sexpsOf(source).flatMap((form) => {
        const [head, ...words] = form.children.map((each) => wordOf(source.text, each));
        if (head === 'disable-packages!') return words;
        return head === 'package!' && words.includes(':disable') && words[words.indexOf(':disable') + 1] === 't'
          ? words.slice(0, 1)
          : [];
      }),
    );
  return new Set(names);
}
