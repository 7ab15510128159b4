import { slashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'java',
  comments: ['line_comment', 'block_comment'],
  strings: ['string_literal'],
  lists: [
    'program',
    'block',
    'class_body',
    'constructor_body',
    'interface_body',
    'enum_body_declarations',
    'annotation_type_body',
    'array_initializer',
  ],
  // Methods with the same name in the same class are overloads, so `:form` shows them together.
  belongTogether: (earlier, later) => earlier.type === later.type && earlier.parent?.id === later.parent?.id,
  queries: ['java/definitions.scm'],
};

export const java: Language = {
  name: 'java',
  files: ['.java'],
  ...slashCommentSyntax,
  reader: createGrammarReader(grammar),
  surroundings: [
    ['class A {', '}'],
    ['enum A {', '}'],
    ['@interface A {', '}'],
  ],
};
