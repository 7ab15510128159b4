// Starts a new instance of tree-sitter, at once.
//
// Its start is declared asynchronous, but it waits for nothing if it is handed the WASM instance. So it is loaded in a
// context whose promise jobs run before `runInContext` returns. That keeps all reading of code synchronous, and a run
// that needs no grammar pays nothing.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import vm from 'node:vm';
import type * as TreeSitter from 'web-tree-sitter';
import { wasmFlags } from '../../../../base/wasm-flags.js';

/** TypeScript declares it only among the browser's globals. */
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => object;
};

export function compiledWasm(bytes: Buffer): object {
  setFlagsFromString(wasmFlags);
  return new WebAssembly.Module(bytes);
}

/** The library gets our own globals as parameters, since those of a context are slow to reach. `Promise` has to stay the context's. */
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

/** We free the trees ourselves. The library's finalisers would run on an instance that has crashed too, and throw from nowhere. */
class NoFinalizers {
  register(): void {}
  unregister(): void {}
}

export function startTreeSitter(): typeof TreeSitter {
  const require = createRequire(import.meta.url);
  const filename = require.resolve('web-tree-sitter');
  const module = { exports: {} as typeof TreeSitter };
  const given = {
    ...Object.fromEntries(sharedGlobals.map((name) => [name, Reflect.get(globalThis, name)])),
    FinalizationRegistry: NoFinalizers,
    module,
    require,
    __dirname: path.dirname(filename),
  };
  const context = vm.createContext({}, { microtaskMode: 'afterEvaluate' });
  const load = vm.compileFunction(readFileSync(filename, 'utf8'), Object.keys(given), {
    filename,
    parsingContext: context,
  });
  load(...Object.values(given));

  const core = compiledWasm(readFileSync(filename.replace(/\.cjs$/, '.wasm')));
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
