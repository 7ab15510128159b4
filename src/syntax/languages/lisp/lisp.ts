// This module builds the parts of a `Language` that all Lisps share, and defines every Lisp except Emacs Lisp.

import { lineCommentSyntax } from '../../code/comments.js';
import type { Language, LispSpecificOperations, NameToDefinitionHyperlinkRules } from '../../code/language.js';
import type { CodeReader } from '../../code/reader.js';
import { flattenForms, unreadableSourceFailure } from '../../code/reader.js';
import type { LispDialect, Sexp } from '../../code/readers/sexp.js';
import {
  atomTextOf,
  lispParseResultOf,
  lispSyntaxDoubtsIn,
  textOfAtomOrString,
} from '../../code/readers/sexp.js';
import { lispDefinitionsIn } from './definitions.js';
import { lispCommentProseRules } from './prose.js';

function readerForDialect(dialect: LispDialect): CodeReader {
  return {
    isExact: true,
    hasNames: true,
    tokens(source) {
      const reading = lispParseResultOf(source, dialect);
      const strings = flattenForms(reading.forms).filter(({ kind }) => kind === 'string');
      return { comments: reading.comments, strings, doubts: lispSyntaxDoubtsIn(source, reading) };
    },
    forms: (source) => lispParseResultOf(source, dialect).forms,
    definitions: (source) => lispDefinitionsIn(source, dialect),
  };
}

function expressionsForDialect(dialect: LispDialect): LispSpecificOperations {
  return {
    *from(source, point, depth) {
      const reading = lispParseResultOf(source, dialect);
      const containsPoint = (form: Sexp): boolean =>
        depth === 'innermost' && form.start < point && point < form.end && form.children.length > 0;
      let { forms } = reading;
      for (let outer = forms.find(containsPoint); outer; outer = forms.find(containsPoint))
        forms = outer.children;
      yield* forms.filter(({ end }) => end > point);
      const [doubt] = lispSyntaxDoubtsIn(source, reading);
      if (doubt && forms === reading.forms) throw unreadableSourceFailure(source, doubt);
    },
    subjectsAt(source, within) {
      const form = lispParseResultOf(source, dialect).forms.find(
        ({ start }) => within.start <= start && start < within.end,
      );
      return (
        form?.children
          .slice(0, 2)
          .map((child) => atomTextOf(source.text, child))
          .filter((word) => word !== 'nil') ?? []
      );
    },
    labelIn: (opening) => /^\([^\s()]+ +#?'?[^\s()[\]"'`,;]+/.exec(opening)?.[0],
    namesIn(source) {
      const { forms, fault } = lispParseResultOf(source, dialect);
      // A string counts as a name only if it holds exactly that name, as in `(load "name")`. A docstring that
      // merely mentions the name does not count.
      return fault ? undefined : flattenForms(forms).map((form) => textOfAtomOrString(source.text, form));
    },
  };
}

const names: NameToDefinitionHyperlinkRules = {
  words: /(?:\\.|[^\s()[\]"'`,;#@\\])(?:\\.|[^\s()[\]"'`,;\\])*/g,
  // A variable called `window` must not be linked to the package `window`. So a package's name is linked only
  // after a quote, `:after` or `after!`, as in `(require 'window)`. The same rule applies to definitions whose
  // kind is `other`.
  refersTo: ({ kind }, before) => !/package|other/.test(kind) || /(?:'|:after |after! )$/.test(before),
};

export function createLispLanguage(name: string, dialect: LispDialect, files: string[]): Language {
  return {
    name,
    files,
    ...lineCommentSyntax(';;'),
    lineComment: ';',
    reader: readerForDialect(dialect),
    continues: () => false,
    prose: lispCommentProseRules,
    expressions: expressionsForDialect(dialect),
    names: { ...names, namespace: name },
    isIndexed: true,
  };
}

export const lispsOtherThanEmacs: Language[] = [
  {
    ...createLispLanguage('lisp', 'common', ['.lisp', '.cl', '.asd']),
    aliases: ['common-lisp'],
    uncertainEndings: ['.cl'],
    shikiName: 'common-lisp',
  },
  createLispLanguage('scheme', 'common', ['.scm', '.ss']),
  createLispLanguage('racket', 'common', ['.rkt']),
  {
    ...createLispLanguage('clojure', 'clojure', ['.clj', '.cljs', '.cljc', '.edn']),
    aliases: ['clojurescript'],
  },
  createLispLanguage('fennel', 'clojure', ['.fnl']),
];
