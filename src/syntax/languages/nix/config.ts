// This module describes the files of a Nix flake, or of a NixOS or Home Manager config, for `:modules`.

import path from 'node:path';
import { relativePath } from '../../../base/files/paths.js';
import type { ConfigKind } from '../../code/config.js';
import { findStartUpFiles, resolveLoadsToFiles } from '../../code/config.js';

const startUpFiles = ['flake.nix', 'configuration.nix', 'home.nix'];

export const nixConfigKind: ConfigKind = {
  program: 'Nix',
  order: 5,
  startUpFiles,
  isBuilt: true,
  find({ paths, folder }) {
    const [main] = startUpFiles.flatMap((name) => findStartUpFiles([name], paths, folder));
    if (!main) return undefined;
    const candidates = new Set(paths.filter((file) => file.endsWith('.nix')));
    const filesAt = (file: string): string[] =>
      [file, path.join(file, 'default.nix')].filter((each) => candidates.has(each));
    return {
      base: path.dirname(main),
      entries: [main],
      main,
      candidates: [...candidates],
      loadedBy: (source, writtenIn) =>
        resolveLoadsToFiles(writtenIn(source), ({ name }) =>
          filesAt(path.resolve(path.dirname(source.path), name)),
        ),
      isModule: (file) => /^(?:modules|hosts)\//.test(relativePath(path.dirname(main), file)),
    };
  },
};
