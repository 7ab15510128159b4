// Copies the grammars that orgweave uses out of their packages, so that users install no native code and no others.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const collection = '@cursorless/tree-sitter-wasms/out';

/** The collection has no licence files, so each MIT grammar's notice is here, from its own package. */
const grammars = {
  bash: [collection, '2017 Max Brunsfeld'],
  go: [collection, '2014 Max Brunsfeld'],
  javascript: [collection, '2014 Max Brunsfeld'],
  json: [collection, '2014 Max Brunsfeld'],
  lua: [collection, '2021 Munif Tanjim'],
  nix: [collection, '2019 Charles Strahan'],
  python: [collection, '2016 Max Brunsfeld'],
  ruby: [collection, '2016 Rob Rix'],
  rust: [collection, '2017 Maxim Sokolov'],
  tsx: [collection, '2017 Max Brunsfeld'],
  typescript: [collection, '2017 Max Brunsfeld'],
  yaml: [collection, '2024 tree-sitter-grammars contributors, 2019-2021 Ika'],
  toml: ['@tree-sitter-grammars/tree-sitter-toml', 'Ika'],
  fish: ['@esdmr/tree-sitter-fish'],
};

const licenceOf = (folder) => readFileSync(path.join('node_modules', folder, 'LICENSE'), 'utf8');

export function copyGrammars(target) {
  mkdirSync(target, { recursive: true });
  const mitTerms = licenceOf(grammars.toml[0]).replace(/^.*?(?=Permission)/s, '');
  const notices = Object.entries(grammars).map(([name, [folder, holder]]) => {
    const file = `tree-sitter-${name}.wasm`;
    copyFileSync(path.join('node_modules', folder, file), path.join(target, file));
    return `${file}\n\n${holder ? `MIT License\n\nCopyright (c) ${holder}\n\n${mitTerms}` : licenceOf(folder)}`;
  });
  writeFileSync(path.join(target, 'NOTICES.txt'), notices.join(`\n${'-'.repeat(72)}\n`));
}
