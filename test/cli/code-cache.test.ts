import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { binary, fence, sandbox, starter } from '../support/sandbox.js';

function withCache() {
  const project = sandbox(starter);
  const cache = sandbox();
  return {
    cache,
    /**
     * List the files that hold the bundle's bytecode. Skip Node's own compile cache, which is in folders beside
     * them.
     */
    saved: () =>
      readdirSync(cache.folder, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name.startsWith(process.version))
        .map((entry) => path.join(entry.parentPath, entry.name)),
    expectBuild(env = {}, ...more) {
      const { status, stdout, stderr } = project.exec(process.execPath, [binary, 'build', '-o', '-', ...more], {
        env: { NODE_COMPILE_CACHE: '', TMPDIR: cache.folder, ...env },
      });
      expect([status, stdout, stderr]).toEqual([0, expect.stringContaining(fence('(one)')), '']);
    },
  };
}

test('compiled code is saved once, and again only if it is damaged', () => {
  const { saved, expectBuild } = withCache();
  expectBuild();
  const [file] = saved();
  const whole = readFileSync(file);
  expectBuild();
  expect(readFileSync(file).equals(whole)).toBe(true);
  for (const damaged of [Buffer.from(whole).fill(0xff, 1000), whole.subarray(0, 2)]) {
    writeFileSync(file, damaged);
    expectBuild();
    expect(readFileSync(file).equals(damaged)).toBe(false);
  }
});

test('a cache that cannot be made, or is switched off, changes nothing', () => {
  const { cache, saved, expectBuild } = withCache();
  expectBuild({ TMPDIR: cache.write({ file: '' }).path('file') });
  expectBuild({ NODE_DISABLE_COMPILE_CACHE: '1' });
  expect(saved()).toEqual([]);
});

test('a folder that others can write to is not used', () => {
  const { cache, saved, expectBuild } = withCache();
  const name = `orgweave-code-${process.geteuid()}`;
  chmodSync(cache.write({ [`${name}/other`]: '' }).path(name), 0o777);
  expectBuild();
  expect(saved()).toEqual([]);
});

test('a tag adds no file, and the oldest files go', () => {
  const { saved, expectBuild } = withCache();
  for (const tag of ['one', 'two']) expectBuild({}, '--exclude-tags', tag);
  expect(saved()).toHaveLength(1);
  const folder = path.dirname(saved()[0]);
  for (let count = 0; count < 20; count++) writeFileSync(path.join(folder, `old-${count}`), '');
  writeFileSync(saved()[0], '');
  expectBuild();
  expect(readdirSync(folder)).toHaveLength(12);
  expect(saved()).toHaveLength(1);
});
