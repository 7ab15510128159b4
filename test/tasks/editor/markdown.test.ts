import { expect, test } from 'vitest';
import { block } from '../../support/blocks.js';
import { editing } from '../../support/editor.js';
import { fence, marked, repository } from '../../support/sandbox.js';

const files = { 'init.el': marked('theme', '(one)'), 'guide.md': '# Guide\n\n## Set-up\n\n**Bold** text\n' };
const page = (line) => `---\ntitle: x\n---\n#+export_file_name: out.md\n\n${line}\n`;

test.each(['', '- ', '> 1. '])(
  'a directive after %j in a Markdown document has all the help',
  async (marks) => {
    const directive = (name) =>
      page(`${marks}#+transclude: [[./init.el::;${name}_begin]] :lines 2- :src emacs-lisp :end "${name}_end"`);
    const editor = await editing(files);
    const atDirective = (text = editor.text()) =>
      editor.type(
        'page.md',
        text.replace('[[', () => '$0[['),
      );
    await editor.type('page.md', page(`${marks}#+transclude: [[./init.el::$0`)).choose(';theme_begin');
    expect(editor.text()).toBe(directive('theme'));
    expect((await atDirective().ask('hover')).contents.value).toBe(`\`init.el:2\`\n${fence('(one)')}`);
    expect(await atDirective(directive('thme')).problems()).toEqual(['missing-begin ;thme_begin']);
    await editor.act('Change to');
    await atDirective().rename('look');
    expect(editor.text()).toBe(directive('look'));
    expect(await editor.problems()).toEqual([]);
  },
);

test('a mend keeps the marks of a list', async () => {
  const line = (number) => page(`- $0#+transclude: [[./init.el]] :lines ${number}-${number} :src elisp`);
  const project = repository({ ...files, 'page.md': line(2).replace('$0', '') }).commit();
  const editor = (await editing(project)).type('init.el', `(zero)\n${files['init.el']}`);
  await editor.type('page.md', line(2)).act('Mend');
  expect(editor.text()).toBe(line(3).replace('$0', ''));
});

test('a Markdown source offers its headings, and is shown as Markdown', async () => {
  const editor = await editing(files);
  await editor.type('config.org', '#+transclude: [[./guide.md::$0').choose('*Set-up');
  expect(await editor.problems()).toEqual([]);
  expect((await editor.ask('hover')).contents.value).toBe(
    `\`guide.md:3-5\`\n${fence('## Set-up\n\n**Bold** text', 'markdown')}`,
  );
});

test.each(['', '> '])('the directive of a block after %j has all the help', async (marks) => {
  const readme = (directive) => `# Mine\n\n${block(directive, [], marks)}`;
  const directive = (name) =>
    readme(`[[./init.el::;${name}_begin]] :lines 2- :src emacs-lisp :end "${name}_end"`);
  const editor = await editing(files);
  const atDirective = (text = editor.text()) =>
    editor.type(
      'README.md',
      text.replace('[[', () => '$0[['),
    );
  await editor.type('README.md', readme('[[./init.el::$0')).choose(';theme_begin');
  expect(editor.text()).toBe(directive('theme'));
  expect((await atDirective().ask('hover')).contents.value).toBe(`\`init.el:2\`\n${fence('(one)')}`);
  expect(await atDirective(directive('thme')).problems()).toEqual(['missing-begin ;thme_begin']);
  await editor.act('Change to');
  await atDirective().rename('look');
  expect([editor.text(), await editor.problems()]).toEqual([directive('look'), []]);
  await editor.type('README.md', readme('[[./init.el]] :reg$0')).choose(':region');
  expect(editor.text()).toMatch(/\]\] :region +-->/);
});
