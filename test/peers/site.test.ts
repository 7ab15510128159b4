import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '../support/browser.js';
import { splitSite } from '../support/site.js';

const openFromFile = (name, options, project = splitSite()) =>
  open(`${pathToFileURL(project.path('site'))}/${name}`, options);

/**
 * Serve the site below the path `/dotfiles/`, as GitHub Pages serves a project's site, and open one of its
 * pages.
 */
async function openUnderSubPath(name) {
  const project = splitSite();
  const types = { html: 'text/html', css: 'text/css', js: 'text/javascript', svg: 'image/svg+xml' };
  const server = createServer(({ url }, response) => {
    const file = project.path(url.replace(/^\/dotfiles\//, 'site/'));
    if (!url.startsWith('/dotfiles/') || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': types[url.split('.').at(-1)] }).end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return open(`http://127.0.0.1:${server.address().port}/dotfiles/${name}`);
}

async function search(page, query) {
  await page.keyboard.press('/');
  await page.keyboard.type(query);
  await expect.poll(() => page.getByRole('option').count()).toBeGreaterThan(0);
}

test.each([
  ['a file', openFromFile],
  ['a sub-path', openUnderSubPath],
])('search by keyboard, from %s', async (_, opening) => {
  const page = await opening('index.html');
  expect(await page.evaluate('typeof MiniSearch')).toBe('undefined');
  for (const [query, keys, target] of [
    ['my-save', ['Enter'], /files\.html#def\.my-save$/],
    ['C-c s', ['Enter'], /looks\.html#key\.C-c_s$/],
    ['zebra', ['Enter'], /files\.html#saving$/],
    ['my-save', ['ArrowDown', 'Enter'], /files\.html#def\.my-save-all$/],
  ]) {
    await search(page, query);
    for (const key of keys) await page.keyboard.press(key);
    await page.waitForURL(target);
    expect(await page.locator(':target').count()).toBe(1);
    expect(await page.getByRole('dialog').isVisible()).toBe(false);
  }
});

test('a name is quiet until hovered, leads to another page, and copies as it was', async () => {
  const page = await openFromFile('looks.html');
  const name = page.locator('pre a.name').first();
  const decoration = () => name.evaluate((link) => getComputedStyle(link).textDecorationLine);
  expect(await decoration()).toBe('none');
  await name.hover();
  expect(await decoration()).toBe('underline');
  await page.locator('.copy').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    `(global-set-key (kbd "C-c s") #'my-save) ; my-save\n(message "my-save" my-save-all)`,
  );
  await name.click();
  await page.waitForURL(/files\.html/);
  expect(await page.locator(':target').textContent()).toBe('my-save');
});

test.each([true, false])(
  'every link lands, and every page can be reached (scripts: %s)',
  async (javaScriptEnabled) => {
    const more = Array.from({ length: 12 }, (_, index) => `* Ünï ${index}\n`).join('');
    const project = splitSite({ 'notes.org': `* Later\n${more}` });
    const page = await openFromFile('index.html', { javaScriptEnabled }, project);
    const [addresses, idsByPage] = [new Set([page.url()]), new Map()];
    for (const address of addresses) {
      const [file, id] = address.split('#');
      if (!idsByPage.has(file)) {
        await page.goto(file);
        idsByPage.set(file, await page.locator('[id]').evaluateAll((all) => all.map((each) => each.id)));
        for (const href of await page.locator('a[href]').evaluateAll((all) => all.map((each) => each.href)))
          addresses.add(href);
      }
      if (id) expect(idsByPage.get(file), address).toContain(decodeURIComponent(id));
    }
    expect(idsByPage.size).toBe(19);
    expect(await page.locator('nav .contents > ul > li').count()).toBe(javaScriptEnabled ? 19 : 7);
  },
);

test('the side bar opens the current chapter, and a tag holds from page to page', async () => {
  const page = await openFromFile('files.html#saving', { viewport: { width: 1280, height: 250 } });
  expect(await page.locator('nav [aria-current] + ul a').allTextContents()).toEqual(['Saving']);
  await expect.poll(() => page.locator('nav a.here').allTextContents()).toEqual(['Saving']);
  await page.getByRole('button', { name: 'ui' }).click();
  await page.locator('nav').getByRole('link', { name: 'Looks' }).click();
  await page.waitForURL(/looks/);
  expect(await page.locator('nav a:visible').allTextContents()).toEqual([
    'My config',
    'Looks',
    'Index',
    'Notes',
  ]);
});

test('a name such as </script> stays text', async () => {
  const page = await openFromFile('index.html');
  await search(page, '</script>');
  await expect.poll(() => page.getByRole('option').first().locator('code').textContent()).toBe('</script>');
  expect(await page.title()).toBe('My config');
  expect(await page.locator('nav').textContent()).toContain("</script><script>document.title='run'</script>");
});

test("at a phone's width, in dark mode", async () => {
  const page = await openFromFile('index-1.html', {
    viewport: { width: 360, height: 640 },
    colorScheme: 'dark',
  });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.getByRole('button', { name: 'Search' }).click();
  const dialog = page.getByRole('dialog');
  expect((await dialog.boundingBox()).width).toBeLessThan(360);
  expect(await dialog.evaluate((element) => getComputedStyle(element).backgroundColor)).toBe('rgb(21, 23, 30)');
});

const sheet = {
  'config.org': `#+title: Sheet
* Start
A café.[fn:one]
#+transclude: [[./init.el]] :src emacs-lisp
* Keys
#+begin_details Each key
#+transclude: [[./init.el]] :index keys
#+end_details
* Two
Words.
#+begin_details More
Folded.
#+end_details

[fn:one] About a giraffe.`,
  'init.el': `(setq gc-cons-threshold 1)
(bind-keys ("C-c f" . find) ("C-x c" . close) :map dired-mode-map ("f" . open))`,
};

test.each(['gc-cons-threshold', 'gc-cons', 'cafe', 'giraffe'])('search finds %s', async (query) => {
  const page = await openFromFile('index.html', {}, splitSite(sheet));
  await search(page, query);
  await expect.poll(() => page.getByRole('option').first().locator('strong').textContent()).toBe('Start');
});

test('a fold that is all of its page is open, and typing filters its table', async () => {
  const project = splitSite(sheet);
  const page = await openFromFile('keys.html', {}, project);
  const shown = () => page.locator('tbody tr:visible > :first-child').allTextContents();
  expect(await shown()).toEqual(['global', 'C-c f', 'C-x c', 'dired-mode-map', 'f']);
  await page.keyboard.type('dired');
  expect(await shown()).toEqual(['dired-mode-map', 'f']);
  await page.getByRole('searchbox').fill('C-c f');
  expect(await shown()).toEqual(['global', 'C-c f']);
  await page.keyboard.press('/');
  expect(await page.getByRole('dialog').isVisible()).toBe(false);
  await page.emulateMedia({ media: 'print' });
  expect(await page.getByRole('searchbox').isVisible()).toBe(false);
  expect(project.read('site/two.html')).toContain('<details><summary>More');
});

test('the first press of Tab offers a way past the side bar', async () => {
  const page = await openFromFile('looks.html');
  for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key);
  expect(await page.locator('main :focus').count()).toBe(1);
});
