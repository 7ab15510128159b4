#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { orNothing } from '../src/files/store.js';

// Compiling the bundle is a large part of a usual run, so scripts/build.js saves its bytecode.
// It suits only the very Node that made it; any other finds none, and compiles as usual.
const filename = path.join(__dirname, 'bundle.cjs');
export const bytecode = path.join(__dirname, `${process.version}-${process.platform}-${process.arch}.bytecode`);
const cachedData = orNothing(() => readFileSync(bytecode));

export const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });

// This V8 optimises functions so eagerly that a run is over before the work pays. Later ones wait by themselves.
// Changing a flag voids all bytecode that is read after it, Node's own too, hence the order.
if (process.versions.v8.startsWith('11.3.')) {
  require('node:child_process');
  setFlagsFromString('--interrupt-budget=1000000');
}

script.runInThisContext()(require, filename);
