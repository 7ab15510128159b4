// Combines features at random, and holds three laws after each step: a second build changes nothing, `check` passes
// in a fresh clone, and a private word is in no output and no commit.
import { expect } from 'vitest';
import { chooser } from './chooser.js';
import { password, withPasswordFilter } from './filter.js';
import { commitAll } from './hooked.js';
import { repository, sandbox } from './sandbox.js';

/** Each gives its start-up file, the file of a module, the line that loads one, and a line of code with a word in it. */
const kinds = {
  Emacs: [
    'init.el',
    (name) => `lisp/${name}.el`,
    (name) => `(require '${name})`,
    (word) => `(login "${word}")`,
  ],
  Neovim: [
    'init.lua',
    (name) => `lua/${name}.lua`,
    (name) => `require("${name}")`,
    (word) => `login("${word}")`,
  ],
  Vim: [
    '.vimrc',
    (name) => `.vim/${name}.vim`,
    (name) => `source ~/.vim/${name}.vim`,
    (word) => `call Login("${word}")`,
  ],
  zsh: [
    'zsh/.zshrc',
    (name) => `zsh/.zsh/${name}.zsh`,
    (name) => `. ~/.zsh/${name}.zsh`,
    (word) => `login ${word}`,
  ],
  Nix: [
    'flake.nix',
    (name) => `modules/${name}.nix`,
    (name) => `import ./modules/${name}.nix //`,
    (word) => `{ login = "${word}"; }`,
  ],
};

const sites = [{}, { outDir: 'site' }, { outDir: 'site', split: true }, { outDir: 'docs/site', split: true }];
const formats = [['md'], ['md', 'html'], ['org', 'md', 'txt'], ['md', 'texi']];

export function playCombination(seed) {
  const choose = chooser(seed);
  const yesOrNo = () => choose([true, false, false, true, true]);
  const features = {
    kind: choose(Object.keys(kinds)),
    entry: choose(['init', 'eject', 'init']),
    settings: { formats: choose(formats), ...choose(sites) },
    hasFilter: yesOrNo(),
    hasAllowList: yesOrNo(),
    hasHook: yesOrNo(),
  };
  const { kind, entry, settings, hasFilter, hasAllowList, hasHook } = features;
  const [start, fileOf, loadOf, codeWith] = kinds[kind];
  const told = [`seed ${seed}`, JSON.stringify(features)];

  // Without a filter, the private word is only in a module that git ignores.
  const ownCode = `${codeWith(hasFilter ? password : 'public')}\n`;
  const ignored = fileOf('machine');
  const sources = { [start]: `${loadOf('one')}\n${loadOf('machine')}\n${ownCode}`, [fileOf('one')]: ownCode };
  const asBlock = ([file, code]) =>
    `* ${file}\n#+begin_src text :tangle ${file} :mkdirp yes\n${code}#+end_src\n`;
  const written = entry === 'init' ? sources : { 'config.org': Object.entries(sources).map(asBlock).join('') };
  const project = repository({ ...written, [ignored]: `${codeWith(password)}\n` });
  const allow = (...names) =>
    hasAllowList &&
    project.write({ '.gitignore': project.read('.gitignore') + names.map((name) => `!/${name}\n`).join('') });
  project.write({ '.gitignore': hasAllowList ? '*\n!*/\n' : `${ignored}\n` });
  allow('.gitignore', '.gitattributes', ...Object.keys(written));
  const filtered = ['config.org', start, fileOf('*')];
  if (hasFilter) withPasswordFilter(project, filtered.join(' filter=pw\n'));
  project.commit();

  const holdLaws = (step, shown) => {
    told.push(step);
    const story = told.join(', ');
    const succeed = (place, ...words) => {
      const { status, output } = place.run(...words);
      expect(status, `${story}\n${output}`).toBe(0);
    };
    if (hasHook) commitAll(project);
    else succeed(project, 'build');
    const built = project.snapshot();
    succeed(project, 'build');
    expect(project.snapshot(), story).toEqual(built);
    if (!hasHook) project.commit();

    const clone = sandbox();
    clone.git('clone', '--quiet', project.folder, '.');
    succeed(clone, 'check', '--strict');
    expect(clone.read('README.md'), story).toContain(shown);

    const mayHoldIt = [ignored, 'config.org', ...Object.keys(sources)];
    const leaks = Object.keys(built).filter(
      (name) => !mayHoldIt.includes(name) && String(built[name]).includes(password),
    );
    expect(leaks, story).toEqual([]);
    expect(project.git('log', '-p', '--text'), story).not.toContain(password);
  };

  project.ok(entry, ...(hasAllowList ? ['--unignore'] : []));
  if (hasHook) project.ok('hook', 'install');
  holdLaws(entry, 'ogin');

  project.write({ 'orgweave.json': JSON.stringify(settings) });
  allow('orgweave.json', ...choose([['site/**', 'docs/**'], [], [`**/site/${start}`]]));
  holdLaws('settings', 'ogin');

  project.edit(fileOf('one'), 'ogin', 'ogout');
  if (entry === 'init') {
    sources[fileOf('two')] = ownCode;
    allow(fileOf('two'));
    project
      .write({ [fileOf('two')]: ownCode })
      .edit(start, loadOf('one'), `${loadOf('two')}\n${loadOf('one')}`);
  }
  holdLaws('edit', entry === 'init' ? fileOf('two') : 'ogout');
}
