// Keeps compiled code between runs. Whatever goes wrong here costs only time.

import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { orNothing } from '../src/base/diagnostics/or-nothing.js';

/** Node has this from 22.8 on. */
const { enableCompileCache } = Module as { enableCompileCache?(folder: string): unknown };
/** Twice what it needs, since V8 copies bytecode that does not start at a multiple of 8. */
const checksumLength = 8;
const writableByOthers = 0o022;
/** Each is about 1 MB. */
const mostEntries = 12;

/** What is in the folder gets run, so nobody else may be able to write there. */
function privateFolder(): string | undefined {
  const { NODE_COMPILE_CACHE, NODE_DISABLE_COMPILE_CACHE } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE) return undefined;
  // Windows has no such ids, and a temporary folder for each user.
  const user = process.geteuid?.();
  const folder = path.resolve(NODE_COMPILE_CACHE || tmpdir(), `orgweave-code-${user ?? 'cache'}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { uid, mode } = lstatSync(folder);
  return user === undefined || (uid === user && !(mode & writableByOthers)) ? folder : undefined;
}

/** V8 does not check its bytecode, so the checksum covers both that and the source that it was made from. */
const checksum = (source: Buffer, bytecode: Buffer): number => crc32(bytecode, crc32(source));

function load(file: string, source: Buffer): Buffer | undefined {
  const saved = readFileSync(file);
  const bytecode = saved.subarray(checksumLength);
  return saved.readUInt32LE() === checksum(source, bytecode) ? bytecode : undefined;
}

function save(file: string, source: Buffer, bytecode: Buffer): void {
  const head = Buffer.alloc(checksumLength);
  head.writeUInt32LE(checksum(source, bytecode));
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat([head, bytecode]), { mode: 0o600 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
  removeOldest(path.dirname(file));
}

function removeOldest(folder: string): void {
  const entries = readdirSync(folder).map((name) => path.join(folder, name));
  const newestFirst = entries
    .map((entry) => ({ entry, time: lstatSync(entry).mtimeMs }))
    .sort((a, b) => b.time - a.time);
  for (const { entry } of newestFirst.slice(mostEntries)) rmSync(entry, { recursive: true, force: true });
}

/**
 * Node's compile cache serves the packages that are loaded as modules. It saves a file before any of its functions
 * has been compiled, and Node 20 has none, so the bundle is saved beside it, after the first good run of each `use`.
 */
export function compileCached(filename: string, use: string): Script {
  const source = readFileSync(filename);
  const compile = (cachedData?: Buffer): Script =>
    new Script(source.toString('latin1'), { filename, cachedData });
  const folder = orNothing(privateFolder);
  if (!folder) return compile();
  enableCompileCache?.(folder);
  const file = path.join(folder, `${process.version}-${process.arch}-${crc32(`${filename} ${use}`)}`);
  const bytecode = orNothing(() => load(file, source));
  const script = compile(bytecode);
  if (!bytecode || script.cachedDataRejected) {
    process.once('exit', (status) => {
      if (status === 0) orNothing(() => save(file, source, script.createCachedData()));
    });
  }
  return script;
}
