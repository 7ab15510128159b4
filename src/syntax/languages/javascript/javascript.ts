import { slashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import type { TreeSitterNode } from '../../code/readers/grammar/runtime.js';

const isAccessor = (node: TreeSitterNode): boolean =>
  node.children.some(({ type }) => type === 'get' || type === 'set');

export const javascriptGrammar: Grammar = {
  name: 'javascript',
  comments: ['comment', 'hash_bang_line'],
  strings: ['string', 'template_string', 'jsx_element'],
  lists: ['program', 'statement_block', 'class_body', 'object', 'array', 'switch_body'],
  wrappers: ['lexical_declaration', 'variable_declaration', 'export_statement'],
  decorators: ['decorator'],
  belongTogether: (earlier, later) => isAccessor(earlier) && isAccessor(later),
  queries: ['javascript/definitions.scm', 'javascript/fields.scm'],
};

export const javascript: Language = {
  name: 'js',
  aliases: ['javascript'],
  files: ['.js', '.mjs', '.cjs', '.jsx'],
  uncertainEndings: ['.jsx'],
  ...slashCommentSyntax,
  reader: createGrammarReader(javascriptGrammar),
  surroundings: [
    ['class A {', '}'],
    ['({', '})'],
  ],
};
