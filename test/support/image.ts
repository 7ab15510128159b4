// These helpers copy a folder's content into memory, and write it back to disk.
import fs from 'node:fs';
import path from 'node:path';

/**
 * Read everything in a folder into memory, including `.git` but not its sample hooks. Symbolic links are
 * recorded, not followed.
 */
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

export function restore(image, folder) {
  fs.mkdirSync(folder, { recursive: true });
  for (const { name, target, entries, mode, content } of image) {
    const file = path.join(folder, name);
    if (target) fs.symlinkSync(target, file);
    else if (entries) restore(entries, file);
    else fs.writeFileSync(file, content, { mode, encoding: 'latin1' });
  }
}
