// This module builds other versions of orgweave to compare with: an earlier commit, or `HEAD` with one
// optimisation removed.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { runCommand } from './measure.js';

const cliPathIn = (folder) => path.join(folder, 'dist/cli/orgweave.cjs');

function unpack(scratch, name, commit) {
  const folder = path.join(scratch, name.replace(/\W/g, ''));
  mkdirSync(folder);
  runCommand('.', ['git', 'archive', '--output', `${folder}.tar`, commit]);
  runCommand(folder, ['tar', '-xf', `${folder}.tar`]);
  return folder;
}

export function buildCliAtCommit(scratch, commit) {
  const folder = unpack(scratch, commit, commit);
  runCommand(folder, ['npm', 'ci', '--prefer-offline', '--no-audit']);
  return cliPathIn(folder);
}

/**
 * Build `HEAD` and return the path of its command-line program. If `edit` is given, first replace `edit.from`
 * with `edit.to` in `edit.file`.
 */
export function buildCliWithEdit(scratch, name, edit) {
  const folder = unpack(scratch, name, 'HEAD');
  symlinkSync(path.resolve('node_modules'), path.join(folder, 'node_modules'));
  if (edit) {
    const file = path.join(folder, edit.file);
    const text = readFileSync(file, 'utf8');
    if (!text.includes(edit.from)) throw new Error(`${edit.file} no longer has ${edit.from}`);
    writeFileSync(file, text.replace(edit.from, edit.to));
  }
  runCommand(folder, ['npm', 'run', 'build']);
  return cliPathIn(folder);
}
