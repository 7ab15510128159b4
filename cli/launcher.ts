#!/usr/bin/env node
// The installed command. It readies V8 for a short run, then starts a bundle that scripts/build.js has made.

import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { wasmFlags } from '../src/base/wasm-flags.js';
import { bundleFor } from './bundles.js';
import { compileCached } from './code-cache.js';

const everyShortRun = '--semi-space-growth-factor=1 --no-parallel-scavenge --regexp-tier-up-ticks=0';

/**
 * V8 is tuned for long runs: it optimises, grows its heap and starts threads, and ours is over before any of that
 * pays. Its flags change from version to version, so these are only for those where they were measured. They only
 * move thresholds: one that changes how code is run, as `--no-regexp-tier-up` does, crashes on what ran before it.
 */
const shortRunFlags = new Map([
  ['20', `${everyShortRun} --interrupt-budget=1000000`],
  ['24', `${everyShortRun} --invocation-count-for-maglev=5000 --invocation-count-for-turbofan=30000`],
]);

/** Left to itself, V8 lets the heap of a command that keeps running grow to three times what it needs. */
const longRunFlags = '--semi-space-growth-factor=1 --heap-growing-percent=30';

const words = process.argv.slice(2);
const keepsRunning = words[0] === 'lsp' || words[0] === 'serve' || words.includes('--watch');
const flags = shortRunFlags.get(process.versions.node.replace(/\..*/, ''));
// Once a flag has changed, Node must compile each of its own modules from source.
require('node:child_process');
if (flags) setFlagsFromString(keepsRunning ? longRunFlags : flags);
// Cached code holds only under the flags that it was made with, so these must not wait for the first grammar.
setFlagsFromString(wasmFlags);

// Each command and format calls other functions, so each has its own cached code. Other words would only multiply the files.
const use = [
  words[0],
  ...new Set(
    words
      .slice(1)
      .join(' ')
      .match(/(?<=^|[ ,=])(?:html|txt|org|texi|run|--fix|--split)(?=$|[ ,])/g),
  ),
].join(' ');
const bundle = path.join(__dirname, bundleFor(words));
compileCached(bundle, use).runInThisContext()(require, bundle).run(words);

// With nothing left to do, freeing the heap piece by piece is a waste.
process.once('beforeExit', () => process.exit());
