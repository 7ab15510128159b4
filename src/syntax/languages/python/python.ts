import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import type { TreeSitterNode } from '../../code/readers/grammar/runtime.js';

const hasDecorator = (node: TreeSitterNode, pattern: RegExp): boolean =>
  node.namedChildren.some(
    (child) => child.type === 'decorator' && pattern.test(child.firstNamedChild?.text ?? ''),
  );

const grammar: Grammar = {
  name: 'python',
  comments: ['comment'],
  strings: ['string'],
  lists: ['module', 'block', 'list', 'dictionary', 'set'],
  wrappers: ['decorated_definition', 'expression_statement', 'assignment'],
  decorators: ['decorator'],
  belongTogether: (earlier, later) =>
    hasDecorator(earlier, /\boverload$/) || hasDecorator(later, /\.(?:[gs]etter|deleter)$/),
  queries: ['python/definitions.scm'],
};

export const python: Language = {
  name: 'python',
  files: ['.py'],
  ...hashCommentSyntax,
  reader: createGrammarReader(grammar),
  surroundings: [['class A:', '']],
  endsByIndentation: true,
};
