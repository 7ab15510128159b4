import { expect, test } from 'vitest';
import schema from '../../orgweave.schema.json' with { type: 'json' };
import { projectConfigValidator } from '../../src/pipeline/project/config.js';
import { outputFormatNames } from '../../src/pipeline/render/formats.js';
import { binary, marked, repository, sandbox, showing } from '../support/sandbox.js';

const twoDocuments = {
  'a.org': showing('a'),
  'docs/b.org': showing('b', '../init.el'),
  'init.el': marked('a', '(a)') + marked('b', '(b)'),
};

test('orgweave.json makes the bare commands do the whole project', () => {
  const project = sandbox({
    ...twoDocuments,
    'orgweave.json': '{"documents": ["**/*.org"], "formats": ["md", "txt"]}',
  });
  expect(project.ok('build')).toBe('wrote a.md\nwrote a.txt\nwrote docs/b.md\nwrote docs/b.txt\n');
  expect(project.codes('a.org')).toEqual([]);
  project.remove('docs/b.txt');
  expect(project.diagnostics()).toMatchObject([{ code: 'stale-output', file: 'docs/b.txt' }]);
});

test.each([
  ['{\n "document": []\n}', { line: 2, hint: 'did you mean "documents"?' }],
  ['{"coverage": {"minimum": 3}}', { message: 'there is no setting "minimum"' }],
  ['{"allow": ["/"]}', { message: 'there is no setting "allow"' }],
  ['{"formats": ["pdf"]}', { message: expect.stringContaining('md, html, txt, org') }],
  ['{"documents": "a.org"}', { message: expect.stringContaining('a list') }],
  ['{\n"documents": [],\n}', { line: 3, message: expect.stringContaining('not valid JSON') }],
  ['{"formats": []}', { message: expect.stringContaining('one or more') }],
  ['null', { message: 'orgweave.json must be an object' }],
])('%j is refused', (text, expected) => {
  expect(sandbox({ 'config.org': '', 'orgweave.json': text }).diagnostics()).toMatchObject([
    { code: 'bad-config', file: 'orgweave.json', ...expected },
  ]);
});

test('the schema has the keys and formats that are accepted', () => {
  expect(Object.keys(schema.properties)).toEqual(Object.keys(projectConfigValidator.keys));
  expect(Object.keys(schema.properties.coverage.properties)).toEqual(
    Object.keys(projectConfigValidator.keys.coverage.keys),
  );
  expect(schema.properties.formats.items.enum).toEqual(outputFormatNames);
});

test('.env is read as text, even when git ignores it, and the environment wins', () => {
  const env = 'X=$(touch ran)\nexport ORG_GIT_EXPORT="a.org docs/b.org" # both\nORG_GIT_FORMAT=ascii\r\n';
  const project = repository({ ...twoDocuments, '.env': env, '.gitignore': '.env' });
  expect(project.ok('build')).toBe('wrote a.txt\nwrote docs/b.txt\n');
  expect(
    project.must(process.execPath, [binary, 'build'], {
      env: { ORG_GIT_EXPORT: 'a.org', ORG_GIT_FORMAT: 'md' },
    }),
  ).toBe('wrote a.md\n');
  expect(project.has('ran')).toBe(false);
});

test('with orgweave.json, the variables are not read', () => {
  expect(sandbox({ 'config.org': 'a', 'orgweave.json': '{}', '.env': 'ORG_GIT_FORMAT=txt' }).ok('build')).toBe(
    'wrote README.md\n',
  );
});

test("a glob does not take an earlier build's Org for a document", () => {
  const project = sandbox({ 'config.org': 'a' });
  project.ok('build', '-f', 'org');
  expect(project.ok('build', '*.org')).toBe('wrote README.md\n');
});

test('a bare repository named by the environment counts as the repository', () => {
  const project = sandbox({
    'config.org': '#+transclude: [[./private.el]]',
    'private.el': '(secret)',
    '.gitignore': 'private.el',
  });
  project.git('init', '--bare', 'store');
  const { stderr } = project.exec(process.execPath, [binary, 'build'], {
    env: { GIT_DIR: project.path('store'), GIT_WORK_TREE: project.folder },
  });
  expect(stderr).toContain('ignored-file');
});

test('a missing file is taken for a slip only where the names themselves are close', () => {
  const project = sandbox({
    'config.org': ['foo', 'barr'].map((name) => `#+transclude: [[./modules/${name}.el]]\n`).join(''),
    'modules/bar.el': '',
  });
  expect(project.diagnostics().map(({ hint }) => hint)).toEqual([undefined, 'did you mean modules/bar.el?']);
});
