#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { orNothing } from '../src/base/files/store.js';

// Compiling the bundle is a large part of a usual run, so scripts/build.js saves its bytecode: once with yargs
// compiled and once without. It suits only the very Node that made it; any other finds none, and compiles as usual.
const profile = process.argv.slice(2).some((word) => word.startsWith('-')) ? 'flags' : 'plain';
const filename = path.join(__dirname, 'bundle.cjs');
export const bytecode = path.join(
  __dirname,
  `${profile}-${process.version}-${process.platform}-${process.arch}.bytecode`,
);
export const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: orNothing(() => readFileSync(bytecode)),
});

// V8 is tuned for long runs: it optimises, grows its heap and starts threads, and ours is over before any of that
// pays. Its flags change from version to version, so this is only for the one where they were measured, Node 20's.
if (process.versions.v8.startsWith('11.3.')) {
  // Changing a flag voids all bytecode that is read after it, Node's own too.
  require('node:child_process');
  setFlagsFromString(
    '--interrupt-budget=1000000 --semi-space-growth-factor=1 --no-parallel-scavenge --no-regexp-tier-up',
  );
}

script.runInThisContext()(require, filename);
