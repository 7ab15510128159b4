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

const headOf = (project) => project.git('rev-parse', 'HEAD').trim();

function published(files = starter) {
  const origin = repository(files);
  origin.ok('build');
  return origin.commit();
}

/** Return a repository whose last commit moved a directive's lines, and published the wrong ones. */
function drifted() {
  const origin = published({
    'config.org': '#+transclude: [[./init.el]] :lines 1-1 :src emacs-lisp\n',
    'init.el': '(setq one 1)\n',
  });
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
  ['a new branch', '0'.repeat(40), 'has no earlier commit'],
  ['a forced push', '1'.repeat(40), '::warning::The commit 1111'],
])('after %s, the job says that it has nothing earlier to compare with', (_, before, message) => {
  const { status, output } = runAction(action, shallowCheckout(published()), { event: { before } });
  expect([status, output]).toEqual([0, expect.stringContaining(message)]);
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
  expect([false, true, 'yes'].map(statusWith)).toEqual([0, 1, 2]);
});

test('the names of folders and documents stay text', () => {
  const names = ['$(touch ran) a.org', '-b.org'];
  const origin = repository(Object.fromEntries(names.map((name) => [`my emacs/${name}`, '* Text\n']))).commit();
  const workspace = shallowCheckout(origin);
  const inputs = { 'working-directory': 'my emacs', documents: `${names.join('\n')}\n` };
  const { output } = runAction(action, workspace, { inputs });
  expect(output.match(/(?<=^::error file=)[^,]*/gm).sort()).toEqual([
    'my emacs/$(touch ran) a.md',
    'my emacs/-b.md',
  ]);
  expect(workspace.has('my emacs/ran')).toBe(false);
});

test('the site is uploaded with its dotfiles', () => {
  const workspace = shallowCheckout(
    repository({ 'config.org': '* Shell\nSee [[./.zshrc]].\n', '.zshrc': 'alias g=git\n' }).commit(),
  );
  const { status, output, used } = runAction(action, workspace, { inputs: siteInputs });
  expect(status, output).toBe(0);
  expect(output).not.toContain('::warning');
  expect(workspace.read('site/shell.html')).toContain('href=".zshrc"');
  expect(workspace.has('site/.zshrc')).toBe(true);
  expect(used['actions/upload-pages-artifact']).toEqual({
    path: workspace.path('site'),
    'include-hidden-files': 'true',
  });
});

test('a site that needs a file from .github gets a warning, and a broken one is not uploaded', () => {
  const origin = repository({
    'config.org': '* A\nSee [[./.github/notes.txt]].\n',
    '.github/notes.txt': 'a\n',
  });
  const run = () => runAction(action, shallowCheckout(origin.commit()), { inputs: siteInputs });
  expect(run().output).toContain('::warning::The site uses files from a .github folder');
  origin.write({ 'config.org': '#+transclude: [[./gone.el]]\n' });
  const { status, used } = run();
  expect([status, Object.keys(used)]).toEqual([1, ['actions/setup-node']]);
});
