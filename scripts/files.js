// Copies the files that are not code into the package: queries, what a page runs in the browser, the grammars, and
// Linguist's table of file names.
// A grammar is taken out of its own package, so that users install no native code and no grammar that we do not use.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as linguist from 'linguist-languages';

const licenceOf = (folder) => readFileSync(path.join('node_modules', folder, 'LICENSE'), 'utf8');

/** A collection of grammars has no licence files. For those, `copyright` is that of the grammar's own MIT notice. */
function noticeOf({ from, copyright }) {
  if (!copyright) return licenceOf(from);
  const terms = licenceOf('web-tree-sitter').replace(/^.*?(?=Permission)/s, '');
  return `MIT License\n\nCopyright (c) ${copyright}\n\n${terms}`;
}

/** Linguist calls these data, as it does CSV. */
const settingsFormats =
  /^(?:INI|JSON5?|JSON with Comments|CSON|KDL|TOML|YAML|HOCON|RON|edn|Nginx|desktop|dircolors|XML Property List|Tree-sitter Query|.* Config|.*[Rr][Cc]|crontab|XCompose|Caddyfile)$/;

/** The package has a module for each language, and takes 0.2 s to load. So the little that is needed of it is saved. */
function writeLinguistTable(folder) {
  const languages = Object.values(linguist).filter(
    ({ name, type }) => type === 'programming' || type === 'markup' || settingsFormats.test(name),
  );
  // Its "Shell" has files such as tmux.conf, which only look like scripts.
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

export function copyFiles(target) {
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
