import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { outputFormatNames } from '../../src/pipeline/render/formats.js';
import { copyOfCheckout, usingRegistry } from '../support/npm.js';
import { checkout, fence, Sandbox, sandbox, starter } from '../support/sandbox.js';

const npm = (project, ...words) =>
  project.must('npm', [...words, '--prefer-offline', '--no-audit', '--no-fund']);

/** A project that has been built in every format, which loads every package that is not in the bundle. */
function builtBy(command, project = sandbox()) {
  project.write({
    ...starter,
    'more.org': '$x$\n#+html: <b>a</b>\n#+transclude: [[./*.el]]\n#+begin_src sh\nf() { :; } # note\n#+end_src',
  });
  project.must(command, [
    'build',
    'config.org',
    'more.org',
    '--format',
    outputFormatNames.join(),
    '--out-dir',
    'site',
    '--split',
  ]);
  project.must(command, ['build']);
  expect(project.read('README.md')).toContain(fence('(one)'));
  expect(project.read('site/more-init-el.html')).toContain('<span class="comment">');
  return project;
}

function installed(...words) {
  const project = sandbox({ 'package.json': '{"type": "module"}' });
  npm(project, 'install', ...words);
  return builtBy('node_modules/.bin/orgweave', project);
}

test('the packed package builds, as a command and as a typed library', usingRegistry, () => {
  const tarballs = sandbox();
  npm(new Sandbox(checkout), 'pack', '--ignore-scripts', '--pack-destination', tarballs.folder);
  const project = installed('--ignore-scripts', tarballs.path(Object.keys(tarballs.snapshot())[0]));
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
  for (const major of [10, 12]) {
    const recipe = ['--no', 'orgweave', 'check', '--reporter', 'json'];
    expect(JSON.parse(project.must('npx', [...npmOf(major, 'npx'), ...recipe])).diagnostics).toEqual([]);
  }
  expect(
    project.must(process.execPath, [
      '-e',
      "import('orgweave/unified').then((plugin) => console.log(plugin.default.name))",
    ]),
  ).toBe('orgweave\n');
});

test('the package builds itself when installed from a git URL', usingRegistry, () => {
  installed('--allow-git=all', `git+${pathToFileURL(copyOfCheckout().folder)}`);
});

const gitUrl = (clone) => `git+${pathToFileURL(clone)}`;
/** Runs npm or npx of a major version, from the npm package of that name. */
const npmOf = (major, program) => [
  '--yes',
  '--prefer-offline',
  '--package=node@24',
  `--package=npm@${major}`,
  '--',
  'env',
  '--unset=npm_config_package',
  program,
];

test.each([
  [10, 'a git URL, as the manual says', (clone) => ['--allow-git=all', gitUrl(clone)]],
  [12, 'a git URL, as the manual says', (clone) => ['--allow-git=all', gitUrl(clone)]],
  [10, 'a git URL, as pre-commit does', (clone) => ['--install-links', gitUrl(clone)]],
  [10, 'a new clone, as the manual says', () => ['--install-links', '.']],
  [12, 'a new clone, as the manual says', () => ['--install-links', '.']],
])('with npm %i, a global install from %s outlives the clone', usingRegistry, (major, _, wordsFor) => {
  const [clone, prefix] = [copyOfCheckout(), sandbox()];
  const words = [
    'install',
    '--global',
    '--prefix',
    prefix.folder,
    '--prefer-offline',
    '--no-audit',
    ...wordsFor(clone.folder),
  ];
  clone.must('npx', [...npmOf(major, 'npm'), ...words]);
  clone.remove('.');
  builtBy(prefix.path('bin/orgweave'));
});

test('under npm 12, npm ci needs allow-git for a git URL, as the manual says', usingRegistry, () => {
  const project = sandbox({ 'package.json': '{}' });
  const npm12 = (...words) =>
    project.exec('npx', [...npmOf(12, 'npm'), ...words, '--prefer-offline', '--no-audit']);
  const { status, output } = npm12('install', '--save-dev', '--allow-git=all', gitUrl(copyOfCheckout().folder));
  expect(status, output).toBe(0);
  expect(npm12('ci').output).toContain('EALLOWGIT');
  project.write({ '.npmrc': 'allow-git=all\n' });
  expect(npm12('ci').status).toBe(0);
  builtBy('node_modules/.bin/orgweave', project);
});

test('npm pack prints only the name of the tarball, as pre-commit needs', () => {
  const copy = copyOfCheckout();
  copy.link('node_modules', `${checkout}/node_modules`);
  expect(npm(copy, 'pack')).toMatch(/^orgweave-[\d.]+\.tgz\n$/);
});
