import fc from 'fast-check';
import { expect } from 'vitest';
import { build } from '../../src/index.js';
import { dedent } from '../../src/syntax/code/indentation.js';
import { escapeOrgText } from '../../src/syntax/org/literal.js';
import { elements, textOf } from './dom.js';
import { sandbox } from './sandbox.js';

const pieces = [
  ...'!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~',
  ' ',
  ' ',
  ' ',
  'a',
  'word',
  '1',
  '1.',
  'é',
  '漢',
  '😀',
  '```',
  '~~~',
  '---',
  '...',
  '<b>',
  '</code>',
  '<!--',
  '-->',
  '&amp;',
  '&#42;',
  '[x](y)',
  '![',
  '[^1]',
  '[[',
  ']]',
  '<<',
  '>>',
  '{{{',
  '}}}',
  '@@html:',
  '\\alpha',
  '#+end_src',
  '#+begin_src',
  'www.',
  'src_sh{',
  '[fn:1]',
  '<2020-01-01>',
  'file:',
  '\\\\',
];
const textFrom = (more) =>
  fc.array(fc.constantFrom(...pieces, ...more), { minLength: 1, maxLength: 14 }).map((parts) => parts.join(''));
const collapseWhitespace = (text) => text.replaceAll('\u200b', '').replace(/\s+/g, ' ').trim();

/**
 * Check that random text survives a build unchanged, both as prose and as code. The text is read back from our
 * HTML, and from our Markdown after `toHtml` has converted it.
 */
export async function expectRoundTrip(toHtml, seed, count) {
  const proses = fc.sample(textFrom([]), { seed, numRuns: count }).map(collapseWhitespace).filter(Boolean);
  const codes = fc
    .sample(textFrom(['\n', '\n', '\t', '\n\n', '\n* ']), { seed, numRuns: count })
    .filter((text) => text.trim());
  const settings = [
    (text) => text,
    (text) => `- item\n  ${text}`,
    (text) => `#+begin_quote\n${text}\n#+end_quote`,
  ];
  const project = sandbox({
    'prose.org': proses.map((text) => `${escapeOrgText(text)}\n\n`).join(''),
    'code.org': codes
      .map((_, index) => `${settings[index % 3](`#+transclude: [[./${index}.txt]] :src text`)}\n\n\n`)
      .join(''),
    ...Object.fromEntries(codes.map((text, index) => [`${index}.txt`, `${text}\n`])),
  });
  const { outputs, diagnostics } = await build({
    cwd: project.folder,
    documents: ['prose.org', 'code.org'],
    formats: ['md', 'html'],
    write: false,
  });
  expect(diagnostics).toEqual([]);
  const [proseMarkdown, proseHtml, codeMarkdown, codeHtml] = outputs.map(({ text }) => text);
  for (const html of [toHtml(proseMarkdown), proseHtml]) {
    expect(elements(html, /^p$/).map(textOf).map(collapseWhitespace)).toEqual(proses);
  }
  expect(elements(toHtml(codeMarkdown), /^pre$/).map(textOf)).toEqual(codes.map((text) => `${dedent(text)}\n`));
  expect(elements(codeHtml, /^pre$/).map(textOf)).toEqual(codes.map(dedent));
}
