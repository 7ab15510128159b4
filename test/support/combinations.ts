// This module combines orgweave's features at random, and checks three properties after each step: a second
// build changes nothing, `check` passes in a fresh clone, and no output or commit contains the password.
import { expect } from 'vitest';
import { chooser } from './chooser.js';
import { password, withPasswordFilter } from './filter.js';
import { commitAll } from './hooked.js';
import { repository, sandbox } from './sandbox.js';

/**
 * Each kind of config has four parts: its start-up file, and functions that return a module's path, the line
 * that loads a module, and a line of code that contains a given word.
 */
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
  const stepsTaken = [`seed ${seed}`, JSON.stringify(features)];

  // If the repository has no clean filter, the password appears only in a module that git ignores.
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

  const checkProperties = (step, shown) => {
    stepsTaken.push(step);
    const story = stepsTaken.join(', ');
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
  checkProperties(entry, 'ogin');

  project.write({ 'orgweave.json': JSON.stringify(settings) });
  allow('orgweave.json', ...choose([['site/**', 'docs/**'], [], [`**/site/${start}`]]));
  checkProperties('settings', 'ogin');

  project.edit(fileOf('one'), 'ogin', 'ogout');
  if (entry === 'init') {
    sources[fileOf('two')] = ownCode;
    allow(fileOf('two'));
    project
      .write({ [fileOf('two')]: ownCode })
      .edit(start, loadOf('one'), `${loadOf('two')}\n${loadOf('one')}`);
  }
  checkProperties('edit', entry === 'init' ? fileOf('two') : 'ogout');
}
