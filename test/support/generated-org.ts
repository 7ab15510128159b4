// This module generates random Org documents from a seed. They put every inline object and block that orgweave
// supports next to and inside the others.
import fc from 'fast-check';

const oneOf = (...values) => fc.constantFrom(...values);
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const from = (parts, make) => fc.tuple(...parts).map((values) => make(...values));

const word = oneOf('word', 'two words', 'a', 'Emacs', '42', 'naïve', '漢字', "it's", 'e.g.', 'x1');
/** These strings look like Org or Markdown markup, but most of them are plain text. */
const lookalike = oneOf(
  ...'*/_+=~$^\\`<>[]{}()#!&:;"\'',
  ...['snake_case', 'a^b', 'C++', '2*3', 'a/b', '~/.emacs.d', 'x=y', '$HOME', '$5', '35$', 'Makefile:12'],
  ...[
    '...',
    ' -- a',
    'a---b',
    '1.',
    '1)',
    'a &amp;',
    'a &#42;',
    '<b>',
    '</p>',
    '<!--1',
    '![',
    '[x](y)',
    '[^1]',
  ],
  ...[
    '`tick`',
    '```',
    '**',
    '__',
    '~~',
    '@@ ',
    '<<',
    '{{{',
    '[fn:',
    'C:\\Users',
    '\\foo{*a*}',
    '“',
    '”',
    '—',
    '😀',
    '→',
    '。',
  ],
);
const verbatim = oneOf(
  'code',
  'a b',
  'C-c C-c',
  '*a*',
  '<b>',
  '`',
  'a`b',
  '[[#here]]',
  '{{{m}}}',
  '$x$',
  '\\',
  '1--2',
  '&lt;',
  '[fn:1]',
  '=',
  '~',
);
const url = oneOf(
  'https://example.org/',
  'https://example.org/~u/',
  'https://example.org/a_b_c?d=e&f=g#h',
  'https://example.org/Tree_(data-structure)',
  'http://example.org/*a*/x',
  'mailto:me@example.org',
  'doi:10.1000/182',
);

const glue = weighted(
  [12, oneOf(' ')],
  [3, oneOf('', '\n')],
  [3, oneOf(', ', '. ', ': ', ' (', ') ', '-', ' "', '" ', '\u200b', '\u00a0')],
);

function run(object, most, between = glue) {
  const more = fc.array(fc.tuple(between, object), { maxLength: most - 1, size: 'max' });
  return from([object, more], (first, rest) => first + rest.flat().join(''));
}

/** Return weighted generators for the inline objects that Org allows in a link's description. */
const linkDescriptionObjects = (inner) => [
  [6, word],
  [3, lookalike],
  [3, from([oneOf('=', '~'), verbatim], (mark, text) => mark + text + mark)],
  [5, from([oneOf(...'*/+'), inner], (mark, text) => mark + text + mark)],
  // Put a space before the underline, because Emacs reads `_` after any other character as a subscript.
  [1, inner.map((text) => `a _${text}_`)],
  [
    1,
    from([oneOf('x_', 'x^'), inner], (start, text) => `${start}{${text.replace(/^\}|\{\{\{m\}\}\}/g, 'm')}}`),
  ],
  [
    1,
    oneOf(
      '\\alpha',
      '\\rarr{}',
      '\\dollar{}',
      '\\slash{}',
      '\\vert{}',
      '\\nbsp{}',
      '\\amp',
      '\\under{}',
      '\\frac12',
    ),
  ],
  [1, oneOf('$x$', '$a_1 * b_2$', '\\(x < y\\)', '\\(\\alpha\\)')],
  [
    1,
    oneOf(
      '@@html:<b>@@x@@html:</b>@@',
      '@@html:<kbd>M-*</kbd>@@',
      'a@@latex:\\\\@@',
      'a@@html:<!-- c -->@@',
      '@@html:&copy;@@',
    ),
  ],
  [1, oneOf('{{{m(a)}}}', '{{{m(two words)}}}', '{{{key(C-x)}}}', '[1/2]', '[50%]')],
];

const { standard } = fc.letrec((tie) => ({
  described: fc.oneof({ maxDepth: 2 }, word, weighted(...linkDescriptionObjects(run(tie('described'), 2)))),
  standard: fc.oneof({ maxDepth: 2 }, word, {
    weight: 20,
    arbitrary: weighted(
      ...linkDescriptionObjects(run(tie('standard'), 2)),
      [2, url],
      [1, from([url, oneOf('<%>', '[[%]]')], (address, form) => form.replace('%', address))],
      [
        3,
        from(
          [fc.oneof(url, oneOf('./a.txt', '#here', 'info:elisp#Hooks')), run(tie('described'), 3)],
          (to, text) => `[[${to}][${text}]]`,
        ),
      ],
      [1, oneOf('[[./p.png]]', '[[file:a.txt]]', '[[*Place]]', '[[https://example.org][file:p.png]]')],
      [
        2,
        fc.oneof(
          oneOf('[fn:1]'),
          run(tie('standard'), 2).map((text) => `[fn::${text}]`),
        ),
      ],
      [
        1,
        oneOf('<2020-01-02 Thu>', '[2020-01-02 Thu 10:00]', '<2020-01-02 Thu>--<2020-01-03 Fri>', '<<spot>>'),
      ],
      [1, oneOf('a radio word', 'src_sh[:exports code]{ls *a*}', 'end\\\\\nnext')],
    ),
  }),
}));

/**
 * Generate a paragraph of inline objects. If a line would look like the start of a list, a table or another
 * element, put a word in front of it.
 */
const prose = run(standard, 6).map((text) =>
  text.replace(/(?<=^|\n)(?=[-+*#:|] |[-+*#:]$|\d[.)]|\[fn:1|\s|\*+ )/gm, 'so '),
);
const line = prose.map((text) => text.replace(/(?:\\\\)?\n/g, ' '));
const indented = (text) => text.replaceAll('\n', '\n  ');
const enclosed = (kind, text) => `#+begin_${kind}\n${text}\n#+end_${kind.split(' ')[0]}`;

const { block } = fc.letrec((tie) => ({
  blocks: fc.array(tie('block'), { minLength: 1, maxLength: 2 }).map((each) => each.join('\n\n\n')),
  item: from([oneOf('', '', '[X] ', '[ ] '), prose, fc.option(tie('block'), { freq: 2 })], (box, text, more) =>
    indented(box + text + (more === null ? '' : `\n${more}`)),
  ),
  block: fc.oneof(
    { maxDepth: 2 },
    prose,
    prose,
    from(
      [oneOf('- ', '+ ', '1. '), tie('item'), tie('item')],
      (bullet, a, b) => `${bullet}${a}\n${bullet}${b}`,
    ),
    from(
      [line, oneOf('', '', ' =f :: T='), prose],
      (term, more, text) => `- ${term}${more} :: ${indented(text)}`,
    ),
    from([line, line, line], (a, b, c) => `| ${a} | b |\n|-+-|\n| ${b.replace(/^\/$/, 'a')} | ${c} |`),
    from([prose, prose], (a, b) => enclosed('verse', `${a}\n  ${b}`)),
    from([oneOf('quote', 'center', 'aside', 'note'), tie('blocks')], enclosed),
    from([line, prose], (summary, text) => enclosed('details', `${enclosed('summary', summary)}\n${text}`)),
    from(
      [line, oneOf('[[./p.png]]', '| a |')],
      (caption, figure) => `#+caption: ${caption.replaceAll('[fn:', '[')}\n${figure}`,
    ),
    prose.map((text) => `#+attr_html: :width 200px\n[[./p.png]]\n${text}`),
    from([oneOf('src sh', 'example'), verbatim], enclosed),
    from(
      [oneOf(': %', '#+html: <p>%</p>', '#+html: <i>%</i> <i>%</i>'), oneOf('*a*', '_b_ `c`')],
      (form, text) => form.replaceAll('%', text),
    ),
    prose.map((text) => `#+html: <!--\n${text.replaceAll('--', '')}\n#+html: -->`),
    oneOf(
      '-----',
      '# comment',
      ':NOTES:\nword\n:END:',
      enclosed('export html', '<div>\n*a*\n\n    _b_\n</div>'),
    ),
  ),
}));

const body = weighted(
  [4, prose],
  [5, fc.array(block, { minLength: 1, maxLength: 2 }).map((each) => each.join('\n\n\n'))],
  [1, from([oneOf('', '', '[#A] ', '[#123] '), line], (cookie, text) => `* ${cookie}${text}`)],
  [1, prose.map((text) => `Noted[fn:2].\n\n[fn:2] ${text}`)],
);

/** The generated documents link to these files. */
export const neighbours = { 'p.png': 'PNG', 'a.txt': 'a' };

/**
 * Generate `count` test cases. In each case, `part` is the random text, and `org` is a full document that wraps
 * it and defines the macros, footnotes and link targets that it uses.
 */
export function generatedOrg(seed, count) {
  return fc
    .sample(fc.tuple(body, oneOf('{}', '{}', 't', 'nil')), { seed, numRuns: count })
    .map(([part, scripts]) => ({
      part: `^:${scripts} ${part}`,
      org: `#+options: toc:nil ^:${scripts}
#+macro: m /$1/
#+macro: key @@html:<kbd>@@$1@@html:</kbd>@@
${part}


* Place
:PROPERTIES:
:CUSTOM_ID: here
:END:
<<<radio word>>>

[fn:1] The note.
`,
    }));
}
