import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/index';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { copyOfCheckout, usingRegistry } from '../support/npm.js';
import { checkout, marked, repository, Sandbox, starter } from '../support/sandbox.js';
import { runAction, shallowCheckout } from '../support/workflow.js';

/** The checkout is already built, so it serves as the action wherever a test is not about installing. */
const action = new Sandbox(checkout);
const recipes = [...action.read('docs/ci.md').matchAll(/^```yaml\n(.*?)^```/gms)].map(([, text]) => text);
const [checkInputs, siteInputs] = recipes.map(
  (text) => Object.values(parse(text).jobs)[0].steps.find(({ uses }) => uses.includes('/orgweave@')).with,
);

const numbered = {
  'config.org': '#+transclude: [[./init.el]] :lines 1-1 :src emacs-lisp\n',
  'init.el': '(setq one 1)\n',
};

const headOf = (project) => project.git('rev-parse', 'HEAD').trim();

function published(files = starter) {
  const origin = repository(files);
  origin.ok('build');
  return origin.commit();
}

/** Return a repository whose last commit moved a directive's lines, and published the wrong ones. */
function drifted() {
  const origin = published(numbered);
  const base = headOf(origin);
  origin.write({ 'init.el': '(require (quote other))\n(setq one 1)\n' }).ok('build');
  return { origin: origin.commit(), base };
}

test("GitHub's parser accepts the action, the recipes and this project's own workflow", () => {
  const problemsIn = (parser, content) =>
    parser({ name: 'file.yml', content }, new NoOperationTraceWriter()).context.errors.getErrors();
  expect(problemsIn(parseAction, action.read('action.yml'))).toEqual([]);
  expect(problemsIn(parseAction, action.read('action.yml').replace('shell: bash', 'shel: bash'))).not.toEqual(
    [],
  );
  for (const workflow of [...recipes, action.read('.github/workflows/ci.yml')])
    expect(problemsIn(parseWorkflow, workflow)).toEqual([]);
});

test('the manual lists every input', () => {
  const listed = [...action.read('docs/ci.md').matchAll(/^\| `([\w-]+)`/gm)].map(([, name]) => name);
  expect(listed).toEqual(Object.keys(parse(action.read('action.yml')).inputs));
});

test('a fresh download of the action checks a repository that has no package.json', usingRegistry, () => {
  const download = copyOfCheckout();
  download.remove('.git');
  const workspace = shallowCheckout(published());
  const before = workspace.snapshot();
  const { status, output, used } = runAction(download, workspace, { inputs: checkInputs });
  expect(status, output).toBe(0);
  expect(Object.keys(used)).toEqual(['actions/setup-node']);
  expect(workspace.snapshot()).toEqual(before);
});

test('a stale marker fails the job, with an annotation at its line', () => {
  const origin = published().edit('init.el', 'a_end', 'b_end').commit();
  const { status, output } = runAction(action, shallowCheckout(origin), { inputs: checkInputs });
  expect(status).toBe(1);
  expect(output).toMatch(/^::error file=config\.org,line=2,col=\d+,title=missing-end::/m);
});

test.each([
  ['a push', (base) => ({ event: { before: base } })],
  ['a merge queue', (base) => ({ event: { merge_group: { base_sha: base } } })],
  ['the input "since"', () => ({ inputs: { since: 'origin/main~1' } })],
])('with %s, drift is found from a shallow checkout', (_, optionsFor) => {
  const { origin, base } = drifted();
  const { status, output } = runAction(action, shallowCheckout(origin), optionsFor(base));
  expect([status, output]).toEqual([1, expect.stringContaining('title=line-drift')]);
});

test('in a pull request, drift is found from a commit that no branch has', () => {
  const { origin, base } = drifted();
  const head = headOf(origin);
  origin.git('update-ref', 'refs/pull/1/merge', head);
  origin.git('reset', '--hard', base);
  // On a push to a pull request, `before` is the branch's previous commit, and not the base.
  const event = { pull_request: { base: { sha: base } }, before: head };
  const { status, output } = runAction(action, shallowCheckout(origin, 'refs/pull/1/merge'), { event });
  expect([status, output]).toEqual([1, expect.stringContaining('title=line-drift')]);
});

test.each([
  ['the first push of a branch', '0'.repeat(40)],
  ['a forced push whose old commit is gone', '1'.repeat(40)],
])('%s is compared with the default branch', (_, before) => {
  const { origin, base } = drifted();
  origin.git('branch', 'topic');
  origin.git('reset', '--hard', base);
  const event = { before, repository: { default_branch: 'main' } };
  const { status, output } = runAction(action, shallowCheckout(origin, 'topic'), { event });
  expect([status, output]).toEqual([1, expect.stringContaining('title=line-drift')]);
});

test('with no earlier commit to compare with, the job says so', () => {
  const event = { repository: { default_branch: 'main' } };
  const { status, output } = runAction(action, shallowCheckout(published()), { event });
  expect([status, output]).toEqual([0, expect.stringContaining('::notice::There is no earlier commit')]);
});

test("a drift's hint works in the author's clone, where the wrong README is already committed", () => {
  const { origin, base } = drifted();
  const { output } = runAction(action, shallowCheckout(origin), { event: { before: base } });
  origin.ok(.../run: orgweave ([^;\n]*)/.exec(output)[1].split(' '));
  expect(origin.read('config.org')).toContain(':lines 2-2');
});

test('a shallow submodule gets its history, so moving it to a newer commit passes', () => {
  const allowingFiles = ['-c', 'protocol.file.allow=always'];
  const library = repository({ 'a.el': '(one)\n' }).commit();
  const origin = repository({ 'config.org': '#+transclude: [[./lib/a.el]] :lines 1-1 :src emacs-lisp\n' });
  origin.git(...allowingFiles, 'submodule', 'add', `file://${library.folder}`, 'lib');
  origin.ok('build');
  const before = headOf(origin.commit());
  library.write({ 'a.el': '(one)\n(two)\n' }).commit();
  origin.in('lib').git('pull');
  const workspace = shallowCheckout(origin.commit());
  workspace.git(...allowingFiles, 'submodule', 'update', '--init', '--depth=1');
  workspace.in('lib').git('config', 'protocol.file.allow', 'always');
  const { status, output } = runAction(action, workspace, { event: { before } });
  expect(status, output).toBe(0);
});

test('if the history cannot be fetched, the job fails and says what to change', () => {
  const origin = published();
  const workspace = shallowCheckout(origin);
  origin.remove('.git');
  const { status, output } = runAction(action, workspace);
  expect([status, output]).toEqual([1, expect.stringContaining('"fetch-depth: 0"')]);
});

test('"strict" fails on a warning, and a misspelt value is refused', () => {
  const origin = published({ ...starter, 'init.el': marked('a', '(one)') + marked('unused', '(two)') });
  const workspace = shallowCheckout(origin);
  const statusWith = (strict) => runAction(action, workspace, { inputs: { strict } }).status;
  expect([false, true].map(statusWith)).toEqual([0, 1]);
  expect(runAction(action, shallowCheckout(published()), { inputs: { strict: 'yes' } }).status).toBe(1);
});

test('the names of folders and documents stay text', () => {
  const names = ['$(touch ran) a.org', '-b.org'];
  const origin = repository(Object.fromEntries(names.map((name) => [`my emacs/${name}`, '* Text\n']))).commit();
  const workspace = shallowCheckout(origin);
  const inputs = { 'working-directory': 'my emacs', documents: `${names.join('\r\n')}\n` };
  const { output } = runAction(action, workspace, { inputs });
  expect(output.match(/(?<=^::error file=)[^,]*/gm).sort()).toEqual([
    'my emacs/$(touch ran) a.md',
    'my emacs/-b.md',
  ]);
  expect(workspace.has('my emacs/ran')).toBe(false);
});

test('the site is uploaded with its dotfiles, and has nothing in a .github folder', () => {
  const origin = repository({
    'config.org': '#+export_file_name: .github/README.md\n* Shell\nSee [[./.zshrc]].\n',
    '.zshrc': 'alias g=git\n',
  });
  const workspace = shallowCheckout(origin.commit());
  const { status, output, used } = runAction(action, workspace, { inputs: siteInputs });
  expect(status, output).toBe(0);
  expect(workspace.git('status', '--porcelain')).toBe('');
  const upload = used['actions/upload-pages-artifact'];
  const site = new Sandbox(upload.path);
  expect(upload['include-hidden-files']).toBe('true');
  expect(site.read('_github/shell.html')).toContain('href="../.zshrc"');
  expect([site.has('.zshrc'), site.has('.github')]).toEqual([true, false]);
});

test.each([
  ['a missing file', 'missing-file', { 'config.org': '#+transclude: [[./gone.el]]\n' }],
  ['drifted lines', 'line-drift', { 'init.el': '(require (quote other))\n(setq one 1)\n' }],
])('a site with %s is not uploaded, though no README is committed', (_, code, change) => {
  const origin = repository(numbered).commit();
  const event = { before: headOf(origin) };
  const workspace = shallowCheckout(origin.write(change).commit());
  const { status, output, used } = runAction(action, workspace, { inputs: siteInputs, event });
  expect([status, Object.keys(used)]).toEqual([1, ['actions/setup-node']]);
  expect(output.match(/(?<=^::error .*title=)[\w-]+/gm)).toEqual([code]);
});
