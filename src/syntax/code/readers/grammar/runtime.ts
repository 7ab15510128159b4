// Loads each grammar when it is first needed, and keeps each source's tree until the run is over.

import type * as TreeSitter from 'web-tree-sitter';
import { lazy } from '../../../../base/collections/memoized.js';
import { limits, noAddressSpace, overLimit } from '../../../../base/diagnostics/limits.js';
import { packageFile } from '../../../../base/files/package-files.js';
import type { Source } from '../../../../base/files/source.js';
import { BeyondParser } from '../../reader.js';
import type { Grammar } from './grammar.js';
import { compiledWasm, startTreeSitter } from './start.js';

export type Node = TreeSitter.Node;

/** A tree takes about 50 bytes of WASM memory for each character. Past this, the oldest trees are freed early. */
const mostKeptCharacters = 4_000_000;

interface Loaded {
  parser: TreeSitter.Parser;
  /** Compiling a query takes longer than most parses, so it waits until it is used. */
  query(): TreeSitter.Query;
}

let library: typeof TreeSitter | undefined;
const loadedGrammars = new Map<Grammar, Loaded>();
const trees = new Map<Source, TreeSitter.Tree>();
let keptCharacters = 0;

function start(): typeof TreeSitter {
  try {
    return startTreeSitter();
  } catch (error) {
    throw /memory/i.test(String(error)) ? noAddressSpace('the parser') : error;
  }
}

/** After a crash, nothing in the instance's memory can be trusted. The next source gets a new one. */
function discardInstance(): void {
  library = undefined;
  loadedGrammars.clear();
  trees.clear();
  keptCharacters = 0;
}

/** A trap in WASM, or a stack that overflowed in the middle of a call. */
const isCrash = (error: unknown): boolean =>
  error instanceof Error && /^R(?:untime|ange)Error$/.test(error.name);

function load(grammar: Grammar): Loaded {
  let loaded = loadedGrammars.get(grammar);
  if (!loaded) {
    library ??= start();
    const { Language, Parser, Query } = library;
    const language = Language.loadSync(compiledWasm(packageFile(`grammars/tree-sitter-${grammar.name}.wasm`)));
    const queryText = (): string =>
      grammar.queries.map((name) => packageFile(`syntax/languages/${name}`)).join('\n');
    loaded = {
      parser: new Parser().setLanguage(language),
      query: lazy(() => new Query(language, queryText())),
    };
    loadedGrammars.set(grammar, loaded);
  }
  return loaded;
}

export const queryOf = (grammar: Grammar): TreeSitter.Query => load(grammar).query();

/** Frees trees, which the garbage collector does not see. A fact that is asked for later has its source parsed again. */
export function releaseTrees(mostKept = -1): void {
  for (const [source, tree] of trees) {
    if (keptCharacters <= mostKept) return;
    tree.delete();
    trees.delete(source);
    keptCharacters -= source.text.length;
  }
}

function parse(source: Source, grammar: Grammar): TreeSitter.Tree {
  const limit = grammar.limitPassedBy?.(source);
  if (limit) throw new BeyondParser(source, limit);
  const { parser } = load(grammar);
  const deadline = Date.now() + limits.parseSeconds * 1000;
  parser.reset();
  // Some grammars want a line end after the last statement.
  const text = source.text.endsWith('\n') ? source.text : `${source.text}\n`;
  const tree = parser.parse(text, null, {
    progressCallback: () => Date.now() > deadline,
  });
  if (!tree) throw overLimit(`${source.name} is too complex to parse in ${limits.parseSeconds} seconds`);
  return tree;
}

function treeOf(source: Source, grammar: Grammar): TreeSitter.Tree {
  let tree = trees.get(source);
  if (!tree) {
    releaseTrees(mostKeptCharacters);
    tree = parse(source, grammar);
    trees.set(source, tree);
    keptCharacters += source.text.length;
  }
  return tree;
}

/** What `read` makes of the source's tree. The tree may be freed afterwards, so no node may be kept. */
export function readTree<T>(source: Source, grammar: Grammar, read: (root: Node) => T): T {
  try {
    return read(treeOf(source, grammar).rootNode);
  } catch (error) {
    if (!isCrash(error)) throw error;
    discardInstance();
    throw new BeyondParser(source, 'is nested too deeply, or too large, for its parser');
  }
}
