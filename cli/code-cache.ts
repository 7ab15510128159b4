// This module caches V8's compiled code between runs. If the cache fails, the command only starts more slowly.

import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { undefinedOnExpectedError } from '../src/base/diagnostics/or-nothing.js';

/** `enableCompileCache` exists only in Node 22.8 and later. */
const { enableCompileCache } = Module as { enableCompileCache?(folder: string): unknown };
/**
 * A cache file holds a checksum followed by bytecode. The 4-byte checksum is padded to 8 bytes, because V8 has
 * to copy bytecode that is not aligned to 8 bytes.
 */
const checksumLength = 8;
const writableByOthers = 0o022;
/** The number of cache entries is limited because each entry takes about 1 MB. */
const maxCacheEntries = 12;

/**
 * Create and return the cache folder. Return undefined if caching is disabled or if another user could write to
 * the folder, because the cached code gets executed.
 */
function privateCacheFolder(): string | undefined {
  const { NODE_COMPILE_CACHE, NODE_DISABLE_COMPILE_CACHE } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE) return undefined;
  // Windows has no numeric user ids, but it already gives each user a separate temporary folder.
  const user = process.geteuid?.();
  const folder = path.resolve(NODE_COMPILE_CACHE || tmpdir(), `orgweave-code-${user ?? 'cache'}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { uid, mode } = lstatSync(folder);
  return user === undefined || (uid === user && !(mode & writableByOthers)) ? folder : undefined;
}

/**
 * Compute a checksum of both the bytecode and the source that it was compiled from. V8 itself does not verify
 * cached bytecode.
 */
const checksum = (source: Buffer, bytecode: Buffer): number => crc32(bytecode, crc32(source));

function loadBytecode(file: string, source: Buffer): Buffer | undefined {
  const saved = readFileSync(file);
  const bytecode = saved.subarray(checksumLength);
  return saved.readUInt32LE() === checksum(source, bytecode) ? bytecode : undefined;
}

function saveBytecode(file: string, source: Buffer, bytecode: Buffer): void {
  const head = Buffer.alloc(checksumLength);
  head.writeUInt32LE(checksum(source, bytecode));
  const temporary = `${file}.${process.pid}`;
  try {
    writeFileSync(temporary, Buffer.concat([head, bytecode]), { mode: 0o600 });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
  removeOldest(path.dirname(file));
}

function removeOldest(folder: string): void {
  const entries = readdirSync(folder).map((name) => path.join(folder, name));
  const newestFirst = entries
    .map((entry) => ({ entry, time: lstatSync(entry).mtimeMs }))
    .sort((a, b) => b.time - a.time);
  for (const { entry } of newestFirst.slice(maxCacheEntries)) rmSync(entry, { recursive: true, force: true });
}

/**
 * Compile a bundle, using cached bytecode if there is any. The bytecode is saved after the first successful run
 * for each `cacheKey`.
 *
 * Node's own compile cache is used only for packages outside the bundle. That cache is missing in Node 20, and
 * it saves bytecode too early, before a file's functions have been compiled.
 */
export function compileWithBytecodeCache(filename: string, cacheKey: string): Script {
  const source = readFileSync(filename);
  const compile = (cachedData?: Buffer): Script =>
    new Script(source.toString('latin1'), { filename, cachedData });
  const folder = undefinedOnExpectedError(privateCacheFolder);
  if (!folder) return compile();
  enableCompileCache?.(folder);
  const file = path.join(folder, `${process.version}-${process.arch}-${crc32(`${filename} ${cacheKey}`)}`);
  const bytecode = undefinedOnExpectedError(() => loadBytecode(file, source));
  const script = compile(bytecode);
  if (!bytecode || script.cachedDataRejected) {
    process.once('exit', (status) => {
      if (status === 0) undefinedOnExpectedError(() => saveBytecode(file, source, script.createCachedData()));
    });
  }
  return script;
}
