// The configs of Neovim, Vim, the shells and Nix.

import path from 'node:path';
import { isWithin, relativePath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { type Load, loadsByGrammar } from '../../syntax/code/grammar/loads.js';
import { isKnownLanguage, isShellLanguage, languageOf } from '../../syntax/code/languages.js';
import { withoutComments } from '../../syntax/code/outline.js';
import { type Config, type ConfigKind, filesNamed } from './config-kind.js';
import { SourcedFiles } from './sourced-files.js';

function vimLoads(source: Source): Load[] {
  const commands = withoutComments(source).matchAll(
    /(?:^|[|'"])[ \t]*(?:so(?:urce)?|ru(?:ntime)?|luafile)!? +(.*)|\brequire\s*\(?["']([\w./-]+)/gm,
  );
  return Array.from(commands, ([, file = '', name]) =>
    name
      ? { kind: 'module', name }
      : {
          kind: 'path',
          name: /[^\s'"|]+\.(?:vim|lua)\b|^\S+/.exec(file.replace(/^['"].*['"]\//, '~/'))?.[0] ?? '',
        },
  );
}

/** The folders that Vim and Neovim read by themselves, and the one of Lua's modules. */
const runtimeFolder = /^(?:\.vim\/)?(?:lua|plugin|after|ftplugin|ftdetect|autoload|lsp|indent)\//;
const pluginManager = /(?:^|\/)(?:autoload\/(?:plug|pathogen)\.vim|plugin\/packer_compiled\.lua)$/;

function editorConfig(program: string, entries: string[], paths: readonly string[], top: string): Config {
  const base = path.dirname(entries[0] ?? '');
  const candidates = paths.filter((file) => isWithin(base, file) && /\.(?:lua|vim)$/.test(file));
  const scripts = paths.filter((file) => /\.(?:lua|vim)$|vimrc/.test(path.basename(file)));
  const sourced = new SourcedFiles(scripts, top, entries, /^n?vim$/);
  const filesFor = ({ kind, name }: Load, from: string): string[] => {
    if (kind === 'path') return sourced.at(name, from);
    const stem = path.join(base, 'lua', ...name.split(/[./]/));
    const isInFolder = (file: string): boolean =>
      path.dirname(file) === stem ||
      (path.basename(file) === 'init.lua' && path.dirname(path.dirname(file)) === stem);
    const own = [`${stem}.lua`, path.join(stem, 'init.lua')].filter((file) => candidates.includes(file));
    return kind === 'folder' ? [...own, ...candidates.filter(isInFolder)] : own;
  };
  return {
    program,
    base,
    entries,
    main: entries[0],
    candidates,
    loadsOf: (source) =>
      (languageOf(source).name === 'lua' ? loadsByGrammar(source) : vimLoads(source)).flatMap((load) =>
        filesFor(load, source.path),
      ),
    isModule: (file) => runtimeFolder.test(relativePath(base, file)),
    reasonAgainst: (file) => (pluginManager.test(relativePath(base, file)) ? 'a copy of a package' : undefined),
  };
}

/** Other programs have an `init.lua` too, and so does each folder of modules. */
export const neovimConfigs: ConfigKind = (paths, folder) => {
  const isNeovim = (file: string): boolean =>
    path.dirname(file) === folder || /vim/.test(path.basename(path.dirname(file)));
  const init = filesNamed(['init.lua', 'init.vim'], paths, folder).find(isNeovim);
  return init ? [editorConfig('Neovim', [init], paths, folder)] : [];
};

const withAndWithoutDot = (names: string[]): string[] => names.flatMap((name) => [`.${name}`, name]);

/** Of each name, the file nearest the top. */
const firstOfEach = (names: string[], paths: readonly string[], folder: string): string[] =>
  names.flatMap((name) => filesNamed(withAndWithoutDot([name]), paths, folder).slice(0, 1));

export const vimConfigs: ConfigKind = (paths, folder) => {
  const entries = firstOfEach(['vimrc', 'gvimrc'], paths, folder);
  return entries.length > 0 ? [editorConfig('Vim', entries, paths, folder)] : [];
};

/** As each shell reads them. */
const shellFiles = [
  'zshenv',
  'zprofile',
  'zshrc',
  'zlogin',
  'zlogout',
  'bash_profile',
  'bash_login',
  'bashrc',
  'bash_logout',
];

export const shellConfigs: ConfigKind = (paths, folder) => {
  const [fish] = filesNamed(['config.fish'], paths, folder);
  const entries = [
    ...filesNamed(['.profile'], paths, folder).slice(0, 1),
    ...firstOfEach(shellFiles, paths, folder),
    ...(fish ? [fish] : []),
  ];
  if (entries.length === 0) return [];
  const isShell = (file: string): boolean => isShellLanguage(languageOf({ path: file, lines: [] }));
  const readable = paths.filter(
    (file) => isShell(file) || path.extname(file) === '' || /^\.(?:ba|z)sh/.test(path.basename(file)),
  );
  const sourced = new SourcedFiles(readable, folder, entries, /^(?:(?:ba|z|fi)?sh|shell)$/);
  const config: Config = {
    program: 'the shell',
    base: folder,
    entries,
    main: entries.find((file) => /shrc$|fish$/.test(file)) ?? entries[0],
    candidates: paths.filter((file) => isShell(file) && !file.endsWith('.sh')),
    loadsOf: (source) =>
      loadsByGrammar(isKnownLanguage(languageOf(source)) ? source : { ...source, language: 'sh' }).flatMap(
        ({ name }) => sourced.at(name, source.path),
      ),
    isModule: (file) =>
      fish !== undefined && /^(?:conf\.d|functions)\/[^/]+$/.test(relativePath(path.dirname(fish), file)),
  };
  return [config];
};

export const nixConfigs: ConfigKind = (paths, folder) => {
  const [main] = ['flake.nix', 'configuration.nix', 'home.nix'].flatMap((name) =>
    filesNamed([name], paths, folder),
  );
  if (!main) return [];
  const candidates = paths.filter((file) => file.endsWith('.nix'));
  const config: Config = {
    program: 'Nix',
    base: path.dirname(main),
    entries: [main],
    main,
    candidates,
    loadsOf: (source) =>
      loadsByGrammar(source).flatMap(({ name }) => {
        const file = path.resolve(path.dirname(source.path), name);
        return [file, path.join(file, 'default.nix')].filter((each) => candidates.includes(each));
      }),
    isModule: (file) => /^(?:modules|hosts)\//.test(relativePath(path.dirname(main), file)),
  };
  return [config];
};
