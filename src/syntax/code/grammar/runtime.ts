// Starts tree-sitter, loads each grammar when it is first needed, and frees each tree.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type * as TreeSitter from 'web-tree-sitter';
import { limits, overLimit } from '../../../base/diagnostics/limits.js';
import type { Source } from '../../../base/files/source.js';
import type { Grammar } from './grammars.js';
import { wasmFlags } from './wasm-flags.js';

export type Node = TreeSitter.Node;

/** TypeScript declares it only among the browser's globals. */
declare const WebAssembly: { Module: new (bytes: Buffer) => object };

let library: typeof TreeSitter | undefined;
let starting: Promise<void> | undefined;

/** tree-sitter starts asynchronously, and reading code is synchronous. */
class NotStarted extends Error {}

export function startParser(): Promise<void> {
  starting ??= (async () => {
    setFlagsFromString(wasmFlags);
    const require = createRequire(import.meta.url);
    const loaded: typeof TreeSitter = require('web-tree-sitter');
    await loaded.Parser.init({ printErr: () => undefined });
    library = loaded;
  })();
  return starting;
}

/** Runs work that may read code. At its first need of a grammar it is run again, so it must write nothing before that. */
export async function withParser<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof NotStarted)) throw error;
  }
  await startParser();
  return work();
}

interface Loaded {
  parser: TreeSitter.Parser;
  /** Compiling a query takes longer than most parses, so it waits until it is used. */
  query(): TreeSitter.Query;
}

const loadedGrammars = new Map<Grammar, Loaded>();

function load(grammar: Grammar): Loaded {
  if (!library) throw new NotStarted();
  const { Language, Parser, Query } = library;
  let loaded = loadedGrammars.get(grammar);
  if (!loaded) {
    // scripts/build.js copies the grammars there.
    const home = path.dirname(createRequire(import.meta.url).resolve('orgweave/package.json'));
    const wasm = readFileSync(path.join(home, 'dist/grammars', `tree-sitter-${grammar.name}.wasm`));
    const language = Language.loadSync(new WebAssembly.Module(wasm));
    let query: TreeSitter.Query | undefined;
    loaded = {
      parser: new Parser().setLanguage(language),
      query: () => (query ??= new Query(language, grammar.query)),
    };
    loadedGrammars.set(grammar, loaded);
  }
  return loaded;
}

/** What `read` makes of the source's tree. The tree lives in WASM memory, so no node may be kept. */
export function readTree<T>(
  source: Source,
  grammar: Grammar,
  read: (root: Node, query: Loaded['query']) => T,
): T {
  const { parser, query } = load(grammar);
  const deadline = Date.now() + limits.parseSeconds * 1000;
  parser.reset();
  // Some grammars want a line end after the last statement.
  const text = source.text.endsWith('\n') ? source.text : `${source.text}\n`;
  const tree = parser.parse(grammar.simplify?.(text) ?? text, null, {
    progressCallback: () => Date.now() > deadline,
  });
  if (!tree) throw overLimit(`${source.name} is too complex to parse in ${limits.parseSeconds} seconds`);
  try {
    return read(tree.rootNode, query);
  } finally {
    tree.delete();
  }
}
