// Other builds of orgweave to time against: an earlier commit, or this one with a part taken out.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { run } from './measure.js';

const commandIn = (folder) => path.join(folder, 'dist/cli/orgweave.cjs');

function unpack(scratch, name, commit) {
  const folder = path.join(scratch, name.replace(/\W/g, ''));
  mkdirSync(folder);
  run('.', ['git', 'archive', '--output', `${folder}.tar`, commit]);
  run(folder, ['tar', '-xf', `${folder}.tar`]);
  return folder;
}

export function commandAt(scratch, commit) {
  const folder = unpack(scratch, commit, commit);
  run(folder, ['npm', 'ci', '--prefer-offline', '--no-audit']);
  return commandIn(folder);
}

/** The last commit, with `from` replaced by `to` in one file. */
export function commandWith(scratch, name, edit) {
  const folder = unpack(scratch, name, 'HEAD');
  symlinkSync(path.resolve('node_modules'), path.join(folder, 'node_modules'));
  if (edit) {
    const file = path.join(folder, edit.file);
    const text = readFileSync(file, 'utf8');
    if (!text.includes(edit.from)) throw new Error(`${edit.file} no longer has ${edit.from}`);
    writeFileSync(file, text.replace(edit.from, edit.to));
  }
  run(folder, ['npm', 'run', 'build']);
  return commandIn(folder);
}
