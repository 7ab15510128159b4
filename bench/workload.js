import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const bodyLength = 15;

function codeOf(name, index) {
  const options = Array.from(
    { length: 10 },
    (_, option) => `  (setq ${name}-option-${option} "value ${option} for ${name}")`,
  );
  return [
    `(use-package ${name}`,
    '  :defer t',
    `  :bind (("C-c ${index}" . ${name}-run))`,
    '  :config',
    ...options,
    `  (${name}-mode 1))`,
  ];
}

function proseOf(name, index, isFlat) {
  const group = index % 8 === 0 ? `* Group ${index / 8}\n` : '';
  const headings = isFlat ? (index === 0 ? group : '') : `${group}** Package ${index}\n`;
  return `${headings}With =${name}= I do /much/ of the *usual* work; see [[https://example.org/${index}][its manual]].
It is loaded on demand, to keep start-up short, and ~C-c~ leads to it.

- one reason
- another reason

`;
}

/**
 * Write an init.el with `count` marked regions, and two equivalent documents that show them. config.org uses
 * `#+transclude:`, and include.org uses `#+include:`, which Emacs can export without a package. If `isFlat` is
 * true, the documents have a single heading.
 */
export function writeWorkload(folder, count, isFlat = false) {
  const files = {
    'init.el': ';;; init.el -*- lexical-binding: t -*-\n\n',
    'config.org': '',
    'include.org': '',
  };
  for (let index = 0; index < count; index++) {
    const name = `pkg${String(index).padStart(5, '0')}`;
    const first = 4 + index * (bodyLength + 3);
    const prose = proseOf(name, index, isFlat);
    files['init.el'] += [`;${name}_begin`, ...codeOf(name, index), `;${name}_end`, '', ''].join('\n');
    files['config.org'] +=
      `${prose}#+transclude: [[./init.el::;${name}_begin]] :lines 2- :src emacs-lisp :end "${name}_end"\n\n`;
    files['include.org'] +=
      `${prose}#+include: "init.el" src emacs-lisp :lines "${first}-${first + bodyLength}"\n\n`;
  }
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
}

const functionTemplates = {
  lua: (name, body) => [
    '--',
    `local function ${name}(options)`,
    body((key, value) => `options.${key} = "${value}"`),
    'end',
  ],
  sh: (name, body) => ['#', `${name}() {`, body((key, value) => `local ${key}="${value}"`), '}'],
};

/**
 * Write a config in the language that `extension` names (`el`, `lua` or `sh`), and a document that shows each
 * of its `count` regions. `selector` is either `:region` or `:form`.
 */
export function writeLanguageWorkload(folder, count, extension, selector) {
  const [code, org] = [[], []];
  for (let index = 0; index < count; index++) {
    const name = `pkg${String(index).padStart(5, '0')}`;
    const body = (setting) =>
      Array.from(
        { length: bodyLength - 2 },
        (_, option) => `  ${setting(`option${option}`, `value for ${name}`)}`,
      );
    const [comment, ...lines] = functionTemplates[extension]?.(name, body).flat() ?? [
      ';;',
      ...codeOf(name, index),
    ];
    code.push(`${comment} ${name}_begin`, ...lines, `${comment} ${name}_end`, '');
    org.push(`${proseOf(name, index)}#+transclude: [[./init.${extension}]] ${selector} ${name}\n`);
  }
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, `init.${extension}`), code.join('\n'));
  writeFileSync(path.join(folder, 'config.org'), org.join('\n'));
}
