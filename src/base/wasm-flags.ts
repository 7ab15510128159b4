/**
 * These V8 flags turn off the optimiser for WebAssembly. Without them, V8 optimises a large grammar in the
 * background, and Node waits 2 to 4 seconds for it at exit.
 */
export const wasmFlags = '--no-wasm-dynamic-tiering --no-wasm-tier-up';
