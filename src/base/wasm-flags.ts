/** Without these, V8 optimises a large grammar in the background, and Node waits for that at exit: 2 to 4 seconds. */
export const wasmFlags = '--no-wasm-dynamic-tiering --no-wasm-tier-up';
