// This module provides a `Store` that reads the editor's unsaved buffers in preference to the disk.
import { resourceLimits } from '../../../base/diagnostics/limits.js';
import { encodeLosslessly } from '../../../base/files/encoding.js';
import { folderContainsPath, relativePath } from '../../../base/files/paths.js';
import { fileTooLargeFailure, type Store } from '../../../base/files/store.js';

/** A `FileOpenInEditor` holds the text of a file that the editor has open. */
export interface FileOpenInEditor {
  readonly text: string;
  readonly isDocument: boolean;
  /** The bytes that saving the buffer would write are cached here on the first read. */
  bytes?: Buffer;
}

/** The editor's open files are keyed by real path. */
export type OpenFilesByPath = ReadonlyMap<string, FileOpenInEditor>;

/** Return a view of the store as it would be if every buffer were saved. */
export function storeWithUnsavedBuffers(store: Store, buffers: OpenFilesByPath, root: string): Store {
  const isNew = (file: string): boolean => store.kind(file) === 'missing' && !store.isIgnored(file);
  return {
    ...store,
    kind: (file) => (buffers.has(file) ? 'file' : store.kind(file)),
    read(file) {
      const open = buffers.get(file);
      if (!open) return store.read(file);
      if (Buffer.byteLength(open.text) > resourceLimits.fileBytes) throw fileTooLargeFailure(file);
      open.bytes ??= encodeLosslessly(open.text, file, relativePath(root, file));
      return open.bytes;
    },
    list: (folder) => [
      ...store.list(folder),
      ...[...buffers.keys()].filter((file) => folderContainsPath(folder, file) && isNew(file)),
    ],
  };
}
