// Lisp behind the interface that all readers share.

import type { Source } from '../../../base/files/source.js';
import type { Definition } from '../reader.js';
import { descend, type Reader, type Tokens } from '../reader.js';
import { declaredIn } from './definitions.js';
import type { Installers } from './installs.js';
import { installersIn, installsIn } from './installs.js';
import { readingOf } from './read.js';

function tokens(source: Source): Tokens {
  const { forms, comments, fault } = readingOf(source);
  return {
    comments,
    strings: descend(forms).filter(({ kind }) => kind === 'string'),
    faults: fault ? [{ start: fault.offset, end: source.text.length, cause: fault.cause }] : [],
  };
}

/** With the packages that it installs. `installers` may come from other files too. */
export const lispDefinitions = (source: Source, installers: Installers): Definition[] =>
  [...declaredIn(source), ...installsIn(source, installers)].sort((a, b) => a.form.start - b.form.start);

export const lispReader: Reader = {
  hasNames: true,
  tokens,
  forms: (source) => readingOf(source).forms,
  definitions: (source) => lispDefinitions(source, installersIn([source])),
};
