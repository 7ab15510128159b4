// This module loads each tree-sitter grammar on first use, and caches each source's syntax tree until the run
// ends.

import type * as TreeSitter from 'web-tree-sitter';
import { computeOnce } from '../../../../base/collections/memoized.js';
import {
  limitExceededFailure,
  resourceLimits,
  wasmMemoryLimitFailure,
} from '../../../../base/diagnostics/limits.js';
import { readBundledDataFile } from '../../../../base/files/package-files.js';
import type { Source } from '../../../../base/files/source.js';
import { ParserLimitFailure } from '../../reader.js';
import type { Grammar } from './grammar.js';
import { compileWasm, startTreeSitter } from './start.js';

export type TreeSitterNode = TreeSitter.Node;

/**
 * A syntax tree takes about 50 bytes of WASM memory per source character. Once the cached trees cover more
 * characters than this limit, the oldest ones are freed.
 */
const maxCachedCharacters = 4_000_000;

interface LoadedGrammar {
  parser: TreeSitter.Parser;
  /** Return the grammar's query, compiling it on first use, because compiling takes longer than most parses. */
  query(): TreeSitter.Query;
}

let library: typeof TreeSitter | undefined;
const loadedGrammars = new Map<Grammar, LoadedGrammar>();
const trees = new Map<Source, TreeSitter.Tree>();
let cachedCharacters = 0;

function startLibrary(): typeof TreeSitter {
  try {
    return startTreeSitter();
  } catch (error) {
    throw /memory/i.test(String(error)) ? wasmMemoryLimitFailure('the parser') : error;
  }
}

/**
 * Discard the tree-sitter instance after a crash, since its memory may be corrupt. The next parse starts a new
 * instance.
 */
function discardInstance(): void {
  library = undefined;
  loadedGrammars.clear();
  trees.clear();
  cachedCharacters = 0;
}

/** Check whether an error is a WASM trap or a stack overflow, either of which can leave the parser corrupt. */
const isCrash = (error: unknown): boolean =>
  error instanceof Error && /^R(?:untime|ange)Error$/.test(error.name);

function loadGrammar(grammar: Grammar): LoadedGrammar {
  let loaded = loadedGrammars.get(grammar);
  if (!loaded) {
    library ??= startLibrary();
    const { Language, Parser, Query } = library;
    const language = Language.loadSync(
      compileWasm(readBundledDataFile(`grammars/tree-sitter-${grammar.name}.wasm`)),
    );
    const queryText = (): string =>
      grammar.queries.map((name) => readBundledDataFile(`syntax/languages/${name}`)).join('\n');
    loaded = {
      parser: new Parser().setLanguage(language),
      query: computeOnce(() => new Query(language, queryText())),
    };
    loadedGrammars.set(grammar, loaded);
  }
  return loaded;
}

export const definitionQueryOf = (grammar: Grammar): TreeSitter.Query => loadGrammar(grammar).query();

/**
 * Free cached syntax trees, because the garbage collector cannot free WASM memory. The oldest trees go first,
 * until the sources of the remaining trees total at most `maxCharacters`. By default, all trees are freed.
 */
export function freeSyntaxTrees(maxCharacters = -1): void {
  for (const [source, tree] of trees) {
    if (cachedCharacters <= maxCharacters) return;
    tree.delete();
    trees.delete(source);
    cachedCharacters -= source.text.length;
  }
}

function parse(source: Source, grammar: Grammar): TreeSitter.Tree {
  const limit = grammar.limitPassedBy?.(source);
  if (limit) throw new ParserLimitFailure(source, limit);
  const { parser } = loadGrammar(grammar);
  const deadline = Date.now() + resourceLimits.parseSeconds * 1000;
  parser.reset();
  // Some grammars require a newline after the last statement.
  const text = source.text.endsWith('\n') ? source.text : `${source.text}\n`;
  const tree = parser.parse(text, null, {
    progressCallback: () => Date.now() > deadline,
  });
  if (!tree)
    throw limitExceededFailure(
      `${source.name} is too complex to parse in ${resourceLimits.parseSeconds} seconds`,
    );
  return tree;
}

function treeOf(source: Source, grammar: Grammar): TreeSitter.Tree {
  let tree = trees.get(source);
  if (!tree) {
    freeSyntaxTrees(maxCachedCharacters);
    tree = parse(source, grammar);
    trees.set(source, tree);
    cachedCharacters += source.text.length;
  }
  return tree;
}

/**
 * Call `read` with the root of a source's syntax tree, and return the result. The callback must not keep any
 * node, because the tree may be freed afterwards.
 */
export function withSyntaxTree<T>(source: Source, grammar: Grammar, read: (root: TreeSitterNode) => T): T {
  try {
    return read(treeOf(source, grammar).rootNode);
  } catch (error) {
    if (!isCrash(error)) throw error;
    discardInstance();
    throw new ParserLimitFailure(source, 'is nested too deeply, or too large, for its parser');
  }
}
