// This module extends the Markdown parser with GitHub's notation for formulas: `$x$`, `$`x`$` and `$$x$$`. We
// do not use micromark-extension-math, because it would find a formula in `$5 and $6`.
import type { Literal } from 'mdast';
import type { Extension as TreeExtension } from 'mdast-util-from-markdown';
import type { Code, Extension, State, Tokenizer } from 'micromark-util-types';

export interface MarkdownFormula extends Literal {
  type: 'formula';
  isDisplayed: boolean;
}

declare module 'mdast' {
  interface PhrasingContentMap {
    formula: MarkdownFormula;
  }
  interface RootContentMap {
    formula: MarkdownFormula;
  }
}

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    formula: 'formula';
    formulaData: 'formulaData';
  }
}

const dollar = 36;

/** micromark uses negative character codes for line endings and tabs. The codes below -2 are line endings. */
const isLineEnd = (code: Code): boolean => code !== null && code < -2;
const characterOf = (code: Code): string => (code === null ? '' : code < 0 ? ' ' : String.fromCharCode(code));

/**
 * Tell whether the text between dollar signs is a valid formula. An inline formula may be wrapped in one pair
 * of backticks. No other backticks are allowed.
 */
const isFormula = (content: string, isDisplayed: boolean): boolean =>
  isDisplayed ? /\S/.test(content) && !content.includes('`') : /^(?:`[^`]+`|(?!\s)[^`]+(?<!\s))$/.test(content);

const tokenize: Tokenizer = function (effects, ok, nok) {
  const before = characterOf(this.previous);
  let [opening, closing, content] = [0, 0, ''];
  const end: State = (code) => {
    if (code === dollar && closing < opening) {
      closing++;
      effects.consume(code);
      return end;
    }
    const touchesWord = opening === 1 && !content.startsWith('`') && /\w/.test(before + characterOf(code));
    if (closing < opening || touchesWord || !isFormula(content, opening === 2)) return nok(code);
    effects.exit('formulaData');
    effects.exit('formula');
    return ok(code);
  };
  const afterLineEnd: State = (code) => {
    effects.enter('formulaData');
    return inside(code);
  };
  const inside: State = (code) => {
    if (code === null) return nok(code);
    if (code === dollar && !/(?<!\\)\\$/.test(content.slice(-2))) return end(code);
    content += characterOf(code);
    if (!isLineEnd(code)) {
      effects.consume(code);
      return inside;
    }
    effects.exit('formulaData');
    effects.enter('lineEnding');
    effects.consume(code);
    effects.exit('lineEnding');
    return afterLineEnd;
  };
  const open: State = (code) => {
    if (code !== dollar || opening === 2) return inside(code);
    opening++;
    effects.consume(code);
    return open;
  };
  return (code) => {
    if (before === '$') return nok(code);
    effects.enter('formula');
    effects.enter('formulaData');
    return open(code);
  };
};

export const formulaSyntaxExtension: Extension = { text: { [dollar]: { name: 'formula', tokenize } } };

export const formulaFromMarkdownExtension: TreeExtension = {
  enter: {
    formula(token) {
      const written = this.sliceSerialize(token);
      const value = written
        .replace(/^\$\$?`?|`?\$\$?$/g, '')
        .replace(/^[ \t]+/gm, '')
        .trim();
      this.enter({ type: 'formula', value, isDisplayed: written.startsWith('$$') }, token);
      this.buffer();
    },
  },
  exit: {
    formula(token) {
      this.resume();
      this.exit(token);
    },
  },
};
