import fc from 'fast-check';
import { expect, test } from 'vitest';
import { undefinedOnExpectedError } from '../../src/base/diagnostics/or-nothing.js';
import { sourceFromBytes } from '../../src/base/files/source.js';
import { parseHeaderArguments } from '../../src/syntax/babel/header-arguments.js';
import { classifyLinesAsProseOrCode } from '../../src/syntax/code/commentary.js';
import { markerIndexOf, markerPairsIn } from '../../src/syntax/code/markers.js';
import { flattenForms } from '../../src/syntax/code/reader.js';
import { parseLispForms } from '../../src/syntax/code/readers/sexp.js';
import { parseDirective } from '../../src/syntax/directive/parse.js';
import { parseInlineMarkup } from '../../src/syntax/org/inline/parse.js';
import { buildInMemory } from '../../src/tasks/publish/publish.js';
import { planTangledFiles } from '../../src/tasks/tangle/tangle.js';
import { inMemory } from '../support/memory.js';

// By default, these property tests use a fixed seed and few runs, so that they are quick. `npm run fuzz` runs
// them for longer, with new seeds.
const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 250) };

const madeOf = (pieces, maxLength = 25) =>
  fc
    .array(
      fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: 'grapheme', maxLength: 2 }),
      ),
      { maxLength, size: 'max' },
    )
    .map((parts) => parts.join(''));
const sourceOf = (text, name = 'a.el') =>
  sourceFromBytes(Buffer.from(text.replaceAll('\0', '')), `/${name}`, name);

const lispPieces = [
  ...'()[]"\\?;#\'`,@|{} \n\n',
  '?\\',
  '#|',
  '|#',
  '#s',
  '#1=',
  '\\C-',
  'a',
  'defun ',
  'use-package ',
  ';;; ',
  ';; ',
  '\n;a_begin\n',
  '\n;a_end\n',
];
const properties = [
  ' :lines ',
  ' :end ',
  ' :src ',
  ' :rest ',
  ' :level ',
  ' :thingatpt ',
  ' :region ',
  ' :form ',
  ' :index ',
  ' :prose',
  ' :only-contents',
  ' :noweb-chunk',
  ' :minlevel ',
];
const directivePieces = [
  ...'[]"\\ :-/*#02“',
  '[[',
  ']]',
  '::',
  './a.el',
  'file:',
  'id:',
  'sexp',
  'src',
  ...properties,
];
const inlinePieces = [
  ...'*/_+=~^$\\[]<>{}()@:- \n,.ab',
  '[[',
  ']]',
  '][',
  '<<',
  '>>',
  '@@html:',
  '[fn:',
  'src_a',
  'call_a',
  '\\alpha',
  'https://a.b',
  '[cite:@a]',
  '<2020-01-01>',
  '[1/2]',
  '{{{',
  '}}}',
];
const line = { file: '/config.org', number: 1 };

test('a directive is understood or refused, and its parts lie within its line', () => {
  fc.assert(
    fc.property(
      fc.constantFrom('transclude', 'include'),
      fc.constantFrom('', '[[./a.el]]', '"a.el"'),
      madeOf(directivePieces),
      (name, start, rest) => {
        const text = `#+${name}: ${start}${rest}`;
        const directive =
          undefinedOnExpectedError(() => parseDirective({ name, line: { ...line, text } })) ?? {};
        for (const part of Object.values(directive).filter((each) => each?.from !== undefined)) {
          expect([part.from, part.start, part.end, text.length].toSorted((a, b) => a - b)).toEqual([
            part.from,
            part.start,
            part.end,
            text.length,
          ]);
        }
      },
    ),
    settings,
  );
});

test('Lisp forms come in order, each inside its parent, and read the same alone', () => {
  fc.assert(
    fc.property(madeOf(lispPieces), fc.constantFrom('emacs', 'common', 'clojure'), (text, dialect) => {
      const { forms } = parseLispForms(text, dialect);
      for (const { start, end, children } of [
        { start: 0, end: text.length, children: forms },
        ...flattenForms(forms),
      ]) {
        const offsets = [start, ...children.flatMap((child) => [child.start, child.end]), end];
        expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
      }
      for (const { start, end } of forms) {
        expect(parseLispForms(text.slice(start, end), dialect).forms).toMatchObject([
          { start: 0, end: end - start },
        ]);
      }
    }),
    settings,
  );
});

test('each marker is paired once or not at all, and each line has a role', () => {
  const pieces = [
    '\n',
    '\n',
    ';',
    '# ',
    '// ',
    '<!-- ',
    ' -->',
    'a_begin',
    'a_end',
    '#region a',
    '#endregion',
    'ANCHOR: a',
    'ANCHOR_END: a',
    'tag::a[]',
    'end::a[]',
    '"',
    '<<E',
    '(',
    ')',
  ];
  fc.assert(
    fc.property(
      madeOf(pieces, 40),
      fc.constantFrom('a.el', 'a.sh', 'a.js', 'a.yml', 'a.html'),
      (text, name) => {
        const source = sourceOf(text, name);
        const markers = markerIndexOf(source);
        const used = [...markerPairsIn(markers).flatMap(({ begin, end }) => [begin, end]), ...markers.unpaired];
        expect(new Set(used).size).toBe(used.length);
        expect(markerPairsIn(markers).filter(({ begin, end }) => begin.line >= end.line)).toEqual([]);
        expect(
          undefinedOnExpectedError(() => classifyLinesAsProseOrCode(source).length) ?? source.lines.length,
        ).toBe(source.lines.length);
      },
    ),
    settings,
  );
});

test('a quoted header argument comes back whole, whatever follows it', () => {
  const text = madeOf([...'"\\()[]: \t\'', ' :tangle ', 'a']);
  fc.assert(
    fc.property(text, text, (value, rest) => {
      const [first] = parseHeaderArguments({
        line,
        value: `:name "${value.replace(/["\\]/g, '\\$&')}" :next ${rest}`,
      });
      expect(first).toMatchObject({ name: 'name', value, isLisp: false });
    }),
    settings,
  );
});

test('inline markup loses no word, and repeats none', () => {
  const texts = (markup) =>
    markup
      .map((each) =>
        each.children
          ? (each.target ?? each.label ?? '') + texts(each.children)
          : Object.values(each.type === 'macro' ? [each.written] : each)
              .filter((value) => typeof value === 'string')
              .join(''),
      )
      .join('');
  const pieces = [...inlinePieces, '\\\\', 'Q', 'Q', 'Q'];
  fc.assert(
    fc.property(madeOf(pieces), fc.constantFrom(true, '{}'), (text, scripts) => {
      const markup = parseInlineMarkup(text, { scripts });
      // Skip formulas, entities and inline source blocks, because their parsed nodes store some of their text
      // twice.
      fc.pre(!/[$\\]|call_|src_/.test(text));
      expect(texts(markup).split('Q')).toHaveLength(text.split('Q').length);
    }),
    settings,
  );
});

test('any project builds and tangles, or gets diagnostics with places', async () => {
  const directive = fc
    .tuple(
      fc.constantFrom('a.el', 'b.org', '*.el', 'config.org'),
      fc.constantFrom('', '', '::a', '::2', '::*H', '::/a/', '::;a_begin'),
      fc.subarray(
        [
          ' :lines 2-',
          ' :end "a_end"',
          ' :src c',
          ' :thingatpt sexp',
          ' :prose',
          ' :form a',
          ' :region a',
          ' :index options',
          ' :level 2',
          ' :only-contents',
        ],
        { maxLength: 2 },
      ),
    )
    .map(([file, search, more]) => `#+transclude: [[./${file}${search}]]${more.join('')}`);
  const starts = [
    '',
    '',
    '* H ',
    '** ',
    '- ',
    '  - [X] a :: ',
    '1. [@2]',
    '| ',
    '|-',
    ': ',
    '[fn:1] ',
    '#+name: a',
    '#+caption: ',
    '#+results:',
    '#+macro: a ',
    '#+title: ',
    '#+html: ',
    '#+toc: headlines ',
    ':PROPERTIES:',
    ':END:',
  ];
  const blocks = ['src sh :noweb yes :tangle x :comments both', 'quote', 'verse', 'details', 'note'].flatMap(
    (kind) => [`#+begin_${kind}`, `#+end_${kind.split(' ')[0]}`],
  );
  const orgLine = fc.oneof(
    directive,
    fc.constantFrom(...blocks),
    fc.tuple(fc.constantFrom(...starts), madeOf(inlinePieces, 10)).map((parts) => parts.join('')),
  );
  const org = fc.array(orgLine, { maxLength: 12 }).map((lines) => lines.join('\n'));
  await fc.assert(
    fc.asyncProperty(
      fc.record({ 'config.org': org, 'b.org': org, 'a.el': madeOf(lispPieces) }),
      async (texts) => {
        const { diagnostics, isWhole } = await inMemory(texts).run({}, {}, async (project) => {
          const { products } = await buildInMemory(project, project.requireDocuments(), {
            formats: ['md', 'txt', 'org', 'html', 'texi'],
          });
          const isWhole = products.length === (project.report.failed ? 0 : 5);
          planTangledFiles(project, project.requireDocuments());
          return { isWhole };
        });
        expect(isWhole).toBe(true);
        expect(
          diagnostics.filter(({ file, line, column }) => !(file in texts && line >= 1 && column >= 1)),
        ).toEqual([]);
      },
    ),
    settings,
  );
});
