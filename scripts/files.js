// This module copies data files into the package: tree-sitter queries and grammars, the scripts and styles of
// HTML pages, and GitHub Linguist's table of file names. Each grammar is copied out of its npm package, so that
// users install no native code and no unused grammar.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as linguist from 'linguist-languages';

const licenceOf = (folder) => readFileSync(path.join('node_modules', folder, 'LICENSE'), 'utf8');

/**
 * Return the licence text of a grammar. A package that collects many grammars has no licence files for them, so
 * in that case build an MIT notice from the grammar's `copyright` line in grammars.json.
 */
function noticeOf({ from, copyright }) {
  if (!copyright) return licenceOf(from);
  const terms = licenceOf('web-tree-sitter').replace(/^.*?(?=Permission)/s, '');
  return `MIT License\n\nCopyright (c) ${copyright}\n\n${terms}`;
}

/**
 * This pattern matches the configuration formats to keep from GitHub Linguist's list of languages. They must be
 * named, because Linguist classifies them as data, together with formats such as CSV.
 */
const settingsFormats =
  /^(?:INI|JSON5?|JSON with Comments|CSON|KDL|TOML|YAML|HOCON|RON|edn|Nginx|desktop|dircolors|XML Property List|Tree-sitter Query|.* Config|.*[Rr][Cc]|crontab|XCompose|Caddyfile)$/;

/**
 * Save the file names and extensions that orgweave needs from `linguist-languages` as a small JSON table. The
 * package itself takes 0.2 s to load, because it has a module for each language.
 */
function writeLinguistTable(folder) {
  const languages = Object.values(linguist).filter(
    ({ name, type }) => type === 'programming' || type === 'markup' || settingsFormats.test(name),
  );
  // Skip the file names that Linguist lists under "Shell". Some of them, such as tmux.conf, are not shell
  // scripts.
  const names = languages
    .filter(({ name }) => name !== 'Shell')
    .flatMap(({ name, filenames = [] }) =>
      filenames.map((file) => [file.toLowerCase(), name.toLowerCase().replaceAll(' ', '-')]),
    );
  const endings = languages.flatMap(({ extensions = [] }) => extensions.map((each) => each.toLowerCase()));
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'table.json'), JSON.stringify({ names, endings }));
  for (const notice of ['LICENSE', 'ThirdPartyNoticeText.txt'])
    cpSync(path.join('node_modules/linguist-languages', notice), path.join(folder, notice));
}

export function copyPackageFiles(target) {
  writeLinguistTable(path.join(target, 'linguist'));
  const names = readdirSync('src', { recursive: true }).sort();
  for (const name of names.filter((each) => /\.(?:scm|js|css)$/.test(each)))
    cpSync(path.join('src', name), path.join(target, name));

  const grammars = names
    .filter((name) => path.basename(name) === 'grammars.json')
    .flatMap((name) => Object.entries(JSON.parse(readFileSync(path.join('src', name), 'utf8'))));
  const notices = grammars.map(([name, origin]) => {
    const file = `tree-sitter-${name}.wasm`;
    cpSync(path.join('node_modules', origin.from, file), path.join(target, 'grammars', file));
    return `${file}\n\n${noticeOf(origin)}`;
  });
  writeFileSync(path.join(target, 'grammars/NOTICES.txt'), notices.join(`\n${'-'.repeat(72)}\n`));
}
