#!/usr/bin/env node
// This file is the installed `orgweave` executable. It tunes V8 for a short run, and then starts one of the
// bundles that scripts/build.js creates.

import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { wasmFlags } from '../src/base/wasm-flags.js';
import { chooseBundleForCommandLine } from './bundles.js';
import { compileWithBytecodeCache } from './code-cache.js';

const commonShortRunFlags = '--semi-space-growth-factor=1 --no-parallel-scavenge --regexp-tier-up-ticks=0';

/**
 * This table holds the V8 flags for a short run, by major version of Node. By default V8 optimises code, grows
 * its heap and starts threads, but a typical command ends before any of that pays off.
 *
 * V8's flags differ between versions, so only the versions that were measured are listed.
 *
 * Add only flags that adjust thresholds. A flag that changes how code is run, such as `--no-regexp-tier-up`,
 * crashes code that had already run before the flag was set.
 */
const shortRunFlags = new Map([
  ['20', `${commonShortRunFlags} --interrupt-budget=1000000`],
  ['24', `${commonShortRunFlags} --invocation-count-for-maglev=5000 --invocation-count-for-turbofan=30000`],
]);

/**
 * These V8 flags limit heap growth in long-running commands such as `serve`. By default V8 lets the heap grow
 * to three times the size that is needed.
 */
const longRunFlags = '--semi-space-growth-factor=1 --heap-growing-percent=30';

const words = process.argv.slice(2);
const keepsRunning = words[0] === 'lsp' || words[0] === 'serve' || words.includes('--watch');
const flags = shortRunFlags.get(process.versions.node.replace(/\..*/, ''));
// Load `child_process` before setting V8 flags. After a flag changes, Node has to compile its built-in modules
// from source, which is slower.
require('node:child_process');
if (flags) setFlagsFromString(keepsRunning ? longRunFlags : flags);
// Set the WebAssembly flags at startup rather than when the first grammar loads, because cached bytecode is
// valid only under the flags that it was compiled with.
setFlagsFromString(wasmFlags);

// Each command and output format calls different functions, so each gets its own bytecode cache file. Other
// arguments are left out of the cache key, because they would only create more files.
const cacheKey = [
  words[0],
  ...new Set(
    words
      .slice(1)
      .join(' ')
      .match(/(?<=^|[ ,=])(?:html|txt|org|texi|run|--fix|--split)(?=$|[ ,])/g),
  ),
].join(' ');
const bundle = path.join(__dirname, chooseBundleForCommandLine(words));
compileWithBytecodeCache(bundle, cacheKey).runInThisContext()(require, bundle).runCommandLine(words);

// Exit as soon as the event loop is empty, so that Node does not spend time freeing the heap.
process.once('beforeExit', () => process.exit());
