import { readdirSync } from 'node:fs';
import path from 'node:path';
import { slug } from 'github-slugger';
import { expect, test } from 'vitest';
import { severityByCode } from '../src/base/diagnostics/diagnostic.js';
import { attribute, elements, markdownToHtml, textOf } from './support/dom.js';
import { checkout, Sandbox } from './support/sandbox.js';

const project = new Sandbox(checkout);
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(project.path('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const elementsIn = (page, tag) => elements(markdownToHtml(project.read(page)), tag);

test('each diagnostic code is documented, under its severity', () => {
  const [, errors, warnings] = project.read('docs/diagnostics.md').split(/^## .*/m);
  const listed = (text, severity) => [...text.matchAll(/^\| `([\w-]+)`/gm)].map(([, code]) => [code, severity]);
  expect(Object.fromEntries([...listed(errors, 'error'), ...listed(warnings, 'warning')])).toEqual(
    severityByCode,
  );
});

test.each(pages)('the links of %s land', (page) => {
  const isBroken = (address) => {
    const [name, anchor] = address.split('#');
    const file = name ? path.join(path.dirname(page), name) : page;
    return (
      !project.has(file) ||
      (anchor && !elementsIn(file, /^h\d$/).some((heading) => slug(textOf(heading)) === anchor))
    );
  };
  const addresses = elementsIn(page, /^(?:a|img)$/).map(
    (node) => attribute(node, 'href') ?? attribute(node, 'src'),
  );
  expect(addresses.filter((address) => !address.startsWith('https:')).filter(isBroken)).toEqual([]);
});
