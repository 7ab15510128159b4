import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { open } from '../support/browser.js';
import { eventually, sandbox } from '../support/sandbox.js';

function demo(options) {
  const project = sandbox().copy('demo');
  project.edit(
    'config.org',
    '* Tools\n',
    '* Tools\n[[https://example.org/badge.svg]] $x^2$\n#+html: <img src="https://example.org/a.png" alt="a">\n',
  );
  project.ok('build', '--format', 'html');
  return open(pathToFileURL(project.path('README.html')).href, options);
}

const headings = (page) =>
  page.locator('main :is(h2, h3):visible').evaluateAll((nodes) => nodes.map(({ id }) => id));

test('the contents stand at the side and lead to their headings', async () => {
  const page = await demo();
  const [nav, main] = [await page.locator('nav').boundingBox(), await page.locator('main').boundingBox()];
  expect(nav.x + nav.width).toBeLessThan(main.x);
  await page.locator('nav a', { hasText: 'Appearance' }).click();
  expect((await page.locator('#appearance-ui').boundingBox()).y).toBeLessThan(60);
  await eventually(() => page.locator('nav a.here').allTextContents()).toEqual(['Appearance']);
});

test('the filter keeps the sections with a tag, and the headings above them', async () => {
  const page = await demo();
  await page.getByRole('button', { name: 'ui' }).click();
  expect(await headings(page)).toEqual(['appearance-ui', 'tools', 'completion-ui']);
  expect(await page.locator('table').isVisible()).toBe(false);
  await page.getByRole('button', { name: 'ui' }).click();
  expect(await headings(page)).toHaveLength(6);
});

test('a copy button copies the code and nothing else', async () => {
  const page = await demo();
  await page.locator('button.copy').first().click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    '(setq user-emacs-directory "~/.emacs/.custom/")',
  );
});

test('on a phone nothing is wider than the screen', async () => {
  const page = await demo({ viewport: { width: 360, height: 700 } });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('the dark scheme is dark, and code has colours', async () => {
  const page = await demo({ colorScheme: 'dark' });
  const style = (selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((node, key) => getComputedStyle(node)[key], name);
  expect(await style('body', 'backgroundColor')).toBe('rgb(21, 23, 30)');
  expect(await style('pre .string', 'color')).not.toBe(await style('pre', 'color'));
});

test('without JavaScript all is there, and no dead button', async () => {
  const page = await demo({ javaScriptEnabled: false });
  expect(await page.locator('pre:visible').count()).toBe(5);
  expect(await page.locator('nav a:visible').count()).toBe(6);
  expect(await page.locator('button:visible').count()).toBe(0);
});

test('serve reloads on a change, shows an error, and recovers', async () => {
  const project = sandbox().copy('demo');
  const server = project.start('serve', '--port', '0');
  await eventually(server.output).toContain('serving');
  const page = await open(/http\S+/.exec(server.output())[0]);
  project.edit('init.el', 'vertico-cycle', 'vertico-count');
  await page.getByText('vertico-count').waitFor();
  project.edit('init.el', ';theme_end', ';gone');
  await page.getByRole('alert').getByText('missing-end').waitFor();
  project.edit('init.el', ';gone', ';theme_end');
  await page.getByRole('alert').waitFor({ state: 'detached' });
});
