// This module starts tree-sitter synchronously, so that all parsing can be synchronous and the library can be
// loaded on demand.
//
// The obstacle is that `Parser.init` returns a promise. We hand it a ready WASM instance, so it has nothing to
// wait for. We also run it in a `vm` context that settles its promises before `runInContext` returns.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import vm from 'node:vm';
import type * as TreeSitter from 'web-tree-sitter';
import { wasmFlags } from '../../../../base/wasm-flags.js';

/**
 * TypeScript declares `WebAssembly` only among the browser's globals, so the parts that are needed are declared
 * here.
 */
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => object;
};

export function compileWasm(bytes: Buffer): object {
  setFlagsFromString(wasmFlags);
  return new WebAssembly.Module(bytes);
}

/**
 * tree-sitter runs in a `vm` context, where globals are slow to access, so these globals are passed in as
 * parameters. Do not add `Promise`: synchronous start-up depends on the context using its own `Promise`.
 */
const sharedGlobals = [
  'Array',
  'Error',
  'Math',
  'Number',
  'Object',
  'Symbol',
  'TextDecoder',
  'WebAssembly',
  'console',
  'process',
];

/**
 * This class replaces `FinalizationRegistry` with a no-op, because orgweave frees syntax trees itself.
 * tree-sitter's finalisers would also run on a crashed instance, and throw errors that nothing can catch.
 */
class NoFinalizers {
  register(): void {}
  unregister(): void {}
}

export function startTreeSitter(): typeof TreeSitter {
  const require = createRequire(import.meta.url);
  const filename = require.resolve('web-tree-sitter');
  const module = { exports: {} as typeof TreeSitter };
  const injectedGlobals = {
    ...Object.fromEntries(sharedGlobals.map((name) => [name, Reflect.get(globalThis, name)])),
    FinalizationRegistry: NoFinalizers,
    module,
    require,
    __dirname: path.dirname(filename),
  };
  const context = vm.createContext({}, { microtaskMode: 'afterEvaluate' });
  const load = vm.compileFunction(readFileSync(filename, 'utf8'), Object.keys(injectedGlobals), {
    filename,
    parsingContext: context,
  });
  load(...Object.values(injectedGlobals));

  const core = compileWasm(readFileSync(filename.replace(/\.cjs$/, '.wasm')));
  Object.assign(context, {
    library: module.exports,
    options: {
      printErr: () => undefined,
      instantiateWasm: (imports: object, done: (instance: object, module: object) => void) =>
        done(new WebAssembly.Instance(core, imports), core),
    },
  });
  vm.runInContext(
    'library.Parser.init(options).then(() => { isStarted = true; }, (error) => { failure = error; })',
    context,
  );
  if (!context.isStarted) throw context.failure ?? new Error('tree-sitter did not start at once');
  return module.exports;
}
