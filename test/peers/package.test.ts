import { cpSync, existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { checkout, fence, repository, Sandbox, sandbox, starter } from '../support/sandbox.js';

const npm = (project, ...words) =>
  project.must('npm', [...words, '--prefer-offline', '--no-audit', '--no-fund']);

/** The checkout as git would hand it to a stranger, uncommitted edits included. */
function copyOfCheckout() {
  const source = new Sandbox(checkout);
  const copy = repository();
  const names = source.git('ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const name of names.filter((each) => each && existsSync(source.path(each)))) {
    cpSync(source.path(name), copy.path(name));
  }
  return copy.commit();
}

function installed(specifier) {
  const project = sandbox({
    ...starter,
    'package.json': '{"type": "module"}',
    'more.org': '$x$\n#+html: <b>a</b>\n#+transclude: [[./*.el]]',
  });
  npm(project, 'install', specifier);
  project.must('node_modules/.bin/orgweave', [
    'build',
    '*.org',
    '--format',
    'md,html,txt,org',
    '--out-dir',
    'site',
  ]);
  project.must('node_modules/.bin/orgweave', ['build']);
  expect(project.read('README.md')).toContain(fence('(one)'));
  return project;
}

test('the packed package builds, as a command and as a typed library', () => {
  const tarballs = sandbox();
  npm(new Sandbox(checkout), 'pack', '--ignore-scripts', '--pack-destination', tarballs.folder);
  const project = installed(tarballs.path(Object.keys(tarballs.snapshot())[0]));
  project.write({
    'use.ts': `import * as orgweave from 'orgweave';
      const { outputs }: orgweave.BuildResult = await orgweave.build({ write: false, formats: ['md', 'html'] });
      const diagnostics: orgweave.Diagnostic[] = (await orgweave.check()).diagnostics;
      console.log(JSON.stringify([Object.keys(orgweave), outputs[0]?.text, diagnostics]));`,
  });
  project.must(process.execPath, [
    `${checkout}/node_modules/typescript/bin/tsc`,
    '--strict',
    '--module',
    'nodenext',

    'use.ts',
  ]);
  expect(JSON.parse(project.must(process.execPath, ['use.js']))).toEqual([
    ['build', 'check'],
    project.read('README.md'),
    [],
  ]);
});

test('the package builds itself when installed from a git URL', () => {
  installed(`git+${pathToFileURL(copyOfCheckout().folder)}`);
});

test('npm pack prints only the name of the tarball, as pre-commit needs', () => {
  const copy = copyOfCheckout();
  copy.link('node_modules', `${checkout}/node_modules`);
  expect(npm(copy, 'pack')).toMatch(/^orgweave-[\d.]+\.tgz\n$/);
});
