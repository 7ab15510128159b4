import { slashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import { javascriptGrammar } from '../javascript/javascript.js';

const tsxGrammar: Grammar = {
  ...javascriptGrammar,
  name: 'tsx',
  wrappers: [...(javascriptGrammar.wrappers ?? []), 'ambient_declaration'],
  queries: ['javascript/definitions.scm', 'typescript/definitions.scm'],
};
const typescriptGrammar: Grammar = {
  ...tsxGrammar,
  name: 'typescript',
  strings: ['string', 'template_string'],
};

export const typescript: Language = {
  name: 'typescript',
  aliases: ['ts'],
  files: ['.ts', '.mts', '.cts', '.tsx'],
  uncertainEndings: ['.tsx'],
  ...slashCommentSyntax,
  surroundings: [
    ['abstract class A {', '}'],
    ['({', '})'],
  ],
  // `<T>x` is a cast in TypeScript but a JSX element in TSX, so `.tsx` files need their own grammar.
  reader: createGrammarReader(({ path }) => (/\.tsx$/i.test(path) ? tsxGrammar : typescriptGrammar)),
};
