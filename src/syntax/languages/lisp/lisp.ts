// This module builds the parts of a `Language` that all Lisps share, and defines every Lisp except Emacs Lisp.

import { after } from '../../code/comments.js';
import type { Expressions, Language, Names } from '../../code/language.js';
import type { Reader } from '../../code/reader.js';
import { descend, unreadable } from '../../code/reader.js';
import type { LispDialect, Sexp } from '../../code/readers/sexp.js';
import { doubtsIn, nameOf, readingOf, wordOf } from '../../code/readers/sexp.js';
import { declaredIn } from './definitions.js';
import { lispProse } from './prose.js';

function readerForDialect(dialect: LispDialect): Reader {
  return {
    isExact: true,
    hasNames: true,
    tokens(source) {
      const reading = readingOf(source, dialect);
      const strings = descend(reading.forms).filter(({ kind }) => kind === 'string');
      return { comments: reading.comments, strings, doubts: doubtsIn(source, reading) };
    },
    forms: (source) => readingOf(source, dialect).forms,
    definitions: (source) => declaredIn(source, dialect),
  };
}

function expressionsForDialect(dialect: LispDialect): Expressions {
  return {
    *from(source, point, depth) {
      const reading = readingOf(source, dialect);
      const containsPoint = (form: Sexp): boolean =>
        depth === 'innermost' && form.start < point && point < form.end && form.children.length > 0;
      let { forms } = reading;
      for (let outer = forms.find(containsPoint); outer; outer = forms.find(containsPoint))
        forms = outer.children;
      yield* forms.filter(({ end }) => end > point);
      const [doubt] = doubtsIn(source, reading);
      if (doubt && forms === reading.forms) throw unreadable(source, doubt);
    },
    subjectsAt(source, within) {
      const form = readingOf(source, dialect).forms.find(
        ({ start }) => within.start <= start && start < within.end,
      );
      return (
        form?.children
          .slice(0, 2)
          .map((child) => wordOf(source.text, child))
          .filter((word) => word !== 'nil') ?? []
      );
    },
    labelIn: (opening) => /^\([^\s()]+ +#?'?[^\s()[\]"'`,;]+/.exec(opening)?.[0],
    namesIn(source) {
      const { forms, fault } = readingOf(source, dialect);
      // A string counts as a name only if it holds exactly that name, as in `(load "name")`. A docstring that
      // merely mentions the name does not count.
      return fault ? undefined : descend(forms).map((form) => nameOf(source.text, form));
    },
  };
}

const names: Names = {
  words: /(?:\\.|[^\s()[\]"'`,;#@\\])(?:\\.|[^\s()[\]"'`,;\\])*/g,
  // A word refers to a package, or to a definition of kind `other`, only after a quote, `:after` or `after!`.
  // Otherwise the variable `window` would be linked to the package `window`.
  means: ({ kind }, before) => !/package|other/.test(kind) || /(?:'|:after |after! )$/.test(before),
};

export function lispNamed(name: string, dialect: LispDialect, files: string[]): Language {
  return {
    name,
    files,
    ...after(';;'),
    lineComment: ';',
    reader: readerForDialect(dialect),
    continues: () => false,
    prose: lispProse,
    expressions: expressionsForDialect(dialect),
    names: { ...names, namespace: name },
    isIndexed: true,
  };
}

export const lisp: Language[] = [
  {
    ...lispNamed('lisp', 'common', ['.lisp', '.cl', '.asd']),
    aliases: ['common-lisp'],
    uncertainEndings: ['.cl'],
    shikiName: 'common-lisp',
  },
  lispNamed('scheme', 'common', ['.scm', '.ss']),
  lispNamed('racket', 'common', ['.rkt']),
  { ...lispNamed('clojure', 'clojure', ['.clj', '.cljs', '.cljc', '.edn']), aliases: ['clojurescript'] },
  lispNamed('fennel', 'clojure', ['.fnl']),
];
