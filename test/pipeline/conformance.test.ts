import { describe, expect, test } from 'vitest';
import cases from '../../fixtures/conformance/cases.json' with { type: 'json' };
import { build, check } from '../../src/index.js';
import { attribute, elements, markdownToHtml, textOf } from '../support/dom.js';
import { sandbox } from '../support/sandbox.js';

const collapseWhitespace = (text) => text.replace(/\s+/g, ' ').trim();

/**
 * Return the blocks of a README as a flat list, in the notation that the test cases use, such as
 * `['p', 'Some text']`.
 */
function blocksOf(readme) {
  return elements(markdownToHtml(readme), /^(?:h\d|p|pre|li|blockquote)$/).flatMap((node) => {
    if (node.tagName === 'blockquote') return [['quote']];
    if (node.tagName === 'li') {
      return [
        ['item'],
        ...(node.childNodes[0]?.value?.trim() ? [['p', collapseWhitespace(node.childNodes[0].value)]] : []),
      ];
    }
    if (node.tagName !== 'pre')
      return collapseWhitespace(textOf(node)) ? [[node.tagName, collapseWhitespace(textOf(node))]] : [];
    return [
      [
        'code',
        attribute(node.childNodes[0], 'class')?.replace('language-', '') ?? '',
        textOf(node).replace(/\n$/, ''),
      ],
    ];
  });
}

describe('a directive that works', () => {
  test.each(cases.filter(({ blocks }) => blocks))('$id', async ({ files, blocks, warning }) => {
    const project = sandbox(files);
    const { diagnostics } = await build({ cwd: project.folder });
    expect(blocksOf(project.read('README.md'))).toEqual(blocks);
    expect(diagnostics.map(({ code }) => code)).toEqual(warning ? [warning] : []);
  });
});

describe('a directive that is stale or wrong', () => {
  test.each(cases.filter(({ error }) => error))('$id', async ({ files, error }) => {
    const project = sandbox(files);
    expect((await build({ cwd: project.folder })).outputs).toEqual([]);
    expect(project.has('README.md')).toBe(false);
    const { diagnostics } = await check({ cwd: project.folder });
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([error]);
  });
});
