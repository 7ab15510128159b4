// Copies the files that are not code into the package: queries, what a page runs in the browser, and the grammars.
// A grammar is taken out of its own package, so that users install no native code and no grammar that we do not use.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const licenceOf = (folder) => readFileSync(path.join('node_modules', folder, 'LICENSE'), 'utf8');

/** A collection of grammars has no licence files. For those, `copyright` is that of the grammar's own MIT notice. */
function noticeOf({ from, copyright }) {
  if (!copyright) return licenceOf(from);
  const terms = licenceOf('web-tree-sitter').replace(/^.*?(?=Permission)/s, '');
  return `MIT License\n\nCopyright (c) ${copyright}\n\n${terms}`;
}

export function copyFiles(target) {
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
