import { readdirSync } from 'node:fs';
import path from 'node:path';
import { slug } from 'github-slugger';
import { expect, test } from 'vitest';
import { severityByCode } from '../src/base/diagnostics/diagnostic.js';
import { reasonToSkipByPath } from '../src/pipeline/modules/not-config.js';
import { attribute, elements, markdownToHtml, textOf } from './support/dom.js';
import { checkout, fixture, repository, Sandbox } from './support/sandbox.js';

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

test.each(readdirSync(fixture('examples')))(
  'the example %s has its true result, and is in the manual',
  (name) => {
    const example = repository().copy(`examples/${name}`);
    example.git('add', '.');
    expect(example.diagnostics()).toEqual([]);
    expect(project.read('docs/directives.md')).toContain(`[[../fixtures/examples/${name}/README.md]]`);
  },
);

test('each path that the questions page names is left out, for the reason that it gives', () => {
  const table = project
    .read('docs/faq.md')
    .split(/^### /m)
    .find((section) => section.startsWith('Rules by path'));
  const claims = [...table.matchAll(/^\| (.+?) \| (.+) \|$/gm)].flatMap(([, reason, cell]) =>
    Array.from(cell.matchAll(/`(.+?)`/g), ([, pattern]) => ({ pattern, reason })),
  );
  const pathMatching = (pattern) =>
    (pattern.startsWith('/') ? pattern.slice(1) : `folder/${pattern}`).replace(/\*|(?<=\/)$/g, 'name');
  expect(claims.length).toBeGreaterThan(100);
  expect(
    claims.map(({ pattern }) => ({ pattern, reason: reasonToSkipByPath(pathMatching(pattern), () => false) })),
  ).toEqual(claims);
});

test('the manual names the tarball of this version', () => {
  const { version } = JSON.parse(project.read('package.json'));
  expect(project.read('docs/installing.md')).toContain(`orgweave-${version}.tgz`);
});
