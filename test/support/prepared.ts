// Set-up that many tests share is done once, and copied: a copy takes less time than one process.
import fs from 'node:fs';
import path from 'node:path';
import { sandbox } from './sandbox.js';

/** All that a folder holds, git's own files included, without following links. */
export function imageOf(folder) {
  const names = fs.readdirSync(folder).filter((name) => !name.endsWith('.sample'));
  return names.map((name) => {
    const file = path.join(folder, name);
    const status = fs.lstatSync(file);
    if (status.isSymbolicLink()) return { name, target: fs.readlinkSync(file) };
    if (status.isDirectory()) return { name, entries: imageOf(file) };
    return { name, mode: status.mode, content: fs.readFileSync(file, 'latin1') };
  });
}

function restore(image, folder) {
  fs.mkdirSync(folder, { recursive: true });
  for (const { name, target, entries, mode, content } of image) {
    const file = path.join(folder, name);
    if (target) fs.symlinkSync(target, file);
    else if (entries) restore(entries, file);
    else fs.writeFileSync(file, content, { mode, encoding: 'latin1' });
  }
}

/** Wraps a function that makes a sandbox, so that it runs once for the same arguments. Each call gives a new sandbox. */
export function prepared(make) {
  const images = new Map();
  return (...given) => {
    const key = JSON.stringify(given);
    if (!images.has(key)) {
      const first = make(...given);
      images.set(key, imageOf(first.folder));
      return first;
    }
    const copy = sandbox();
    restore(images.get(key), copy.folder);
    return copy;
  };
}
