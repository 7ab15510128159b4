import { once } from 'node:events';
import { expect, test } from 'vitest';
import { binary, fence, sandbox, starter } from '../support/sandbox.js';

/**
 * Run a build in which the `nth` matching call of an `fs` function fails. The error is simulated, because root
 * may write anywhere and a test cannot fill a disk on demand.
 */
function buildWithFault(call, nth, action, words = ['-f', 'md,txt']) {
  const project = sandbox(starter);
  project.ok('build', '-f', 'md,txt');
  project.edit('init.el', 'one', 'two').write({
    'fault.cjs': `const fs = require('node:fs');
      const real = fs.${call};
      const refuse = (code, text) => { throw Object.assign(new Error(code + ': ' + text + ', ${call}'), { code, syscall: '${call}' }); };
      let calls = 0;
      fs.${call} = (...given) => (/orgweave-\\d|init|^\\d+$/.test(given[0]) && (given[1] !== 'r') && ++calls === ${nth} ? ${action} : real(...given));`,
  });
  const before = project.snapshot();
  return {
    project,
    before,
    ...project.exec(process.execPath, ['-r', './fault.cjs', binary, 'build', ...words]),
  };
}

test.each([
  [
    'a full disk',
    'writeFileSync',
    2,
    "refuse('ENOSPC', 'no space left on device')",
    'cannot write README.txt: no space left on device',
  ],
  [
    'a read-only folder',
    'openSync',
    1,
    "refuse('EACCES', 'permission denied')",
    'cannot write README.md: permission denied',
  ],
  [
    'a refused rename after one that worked',
    'renameSync',
    2,
    "refuse('EPERM', 'operation not permitted')",
    'cannot write README.txt',
  ],
  [
    'an unreadable source',
    'readFileSync',
    1,
    "refuse('EACCES', 'permission denied')",
    'cannot read init.el: permission denied',
  ],
])('%s leaves every file as it was, and no other', (_, call, nth, action, message) => {
  const { project, before, status, stderr } = buildWithFault(call, nth, action);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(project.snapshot()).toEqual(before);
});

test('a failed write takes back the folders that it made', () => {
  const { project, before } = buildWithFault('writeFileSync', 1, "refuse('ENOSPC', 'no space')", [
    '-o',
    'a/b/c.md',
  ]);
  expect(project.snapshot()).toEqual(before);
});

test('a limit on file size, which the kernel enforces, does the same', () => {
  const files = { ...starter, 'config.org': 'word '.repeat(5000) };
  const project = sandbox(files);
  const { status, stderr } = project.exec('sh', [
    '-c',
    'trap "" XFSZ; ulimit -f 2; exec "$@"',
    'sh',
    process.execPath,
    binary,
    'build',
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('error[write-failed]')]);
  expect(project.snapshot()).toEqual(files);
});

test('killed half-way through writing, it leaves the old output whole', () => {
  const { project, before, status } = buildWithFault(
    'writeFileSync',
    1,
    "(real(given[0], given[1].subarray(0, 9)), process.kill(process.pid, 'SIGKILL'))",
  );
  expect(status).toBe(null);
  expect(project.read('README.md')).toBe(before['README.md']);
  project.ok('build');
  expect(project.read('README.md')).toContain(fence('(two)'));
});

test('builds at the same time all succeed, and leave one whole output', async () => {
  const project = sandbox(starter);
  const exits = await Promise.all([1, 2, 3, 4].map(() => once(project.start('build').child, 'exit')));
  expect(exits.map(([status]) => status)).toEqual([0, 0, 0, 0]);
  expect(Object.keys(project.snapshot()).sort()).toEqual(['README.md', 'config.org', 'init.el']);
  project.ok('check');
});

test('a closed pipe is no error, and a slow reader gets everything', () => {
  const project = sandbox({ 'config.org': '#+transclude: [[./a]] :src c', a: 'line\n'.repeat(100_000) });
  const piped = (reader) =>
    project.exec('sh', ['-c', `"$@" build -o - | ${reader}`, 'sh', process.execPath, binary]);
  expect(piped('head -c 4')).toMatchObject({ stdout: '<!--', stderr: '' });
  expect(piped('(sleep 0.5; grep -c "^line$")').stdout).toBe('100000\n');
});
