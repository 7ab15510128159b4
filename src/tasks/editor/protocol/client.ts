import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { groupBy } from '../../../base/collections/group.js';
import type { Place } from '../../../base/diagnostics/diagnostic.js';
import { realPathOnDisk } from '../../../base/files/disk.js';
import { orNothing } from '../../../base/files/system.js';
import type { Change, Cursor } from '../cursor.js';
import { rangeOf } from './convert.js';

/** What the editor can do, and how it sees each file: its address, line ends and byte-order mark. */
export class Client {
  capabilities: lsp.ClientCapabilities = {};
  private readonly byUri = new Map<string, { file: string; document: TextDocument }>();

  /** Its real path. Nothing for a buffer that is no file. */
  fileOf(uri: string): string | undefined {
    return this.byUri.get(uri)?.file ?? orNothing(() => realPathOnDisk(fileURLToPath(uri)));
  }

  /** Of two buffers for one file, such as a link and its target, the one that was changed last counts. */
  documentOf(file: string): TextDocument | undefined {
    return [...this.byUri.values()].findLast((each) => each.file === file)?.document;
  }

  uriOf(file: string): string {
    return this.documentOf(file)?.uri ?? pathToFileURL(file).href;
  }

  versionOf(uri: string): number | undefined {
    return this.byUri.get(uri)?.document.version;
  }

  /** Gives the real path of the buffer. */
  update(document: TextDocument, isOpen: boolean): string | undefined {
    const file = this.fileOf(document.uri);
    this.byUri.delete(document.uri);
    if (file && isOpen) this.byUri.set(document.uri, { file, document });
    return file;
  }

  /** Most editors keep a byte-order mark out of the buffer, as the pipeline keeps it out of a line. */
  markLength(file: string, line: number): number {
    return line === 1 && this.documentOf(file)?.getText().startsWith('\ufeff') ? 1 : 0;
  }

  range(place: Place): lsp.Range {
    const { start, end } = rangeOf(place);
    const shift = this.markLength(place.file, place.line);
    return lsp.Range.create(start.line, start.character + shift, end.line, end.character + shift);
  }

  location(place: Place): lsp.Location {
    return { uri: this.uriOf(place.file), range: this.range(place) };
  }

  edit(changes: readonly Change[], { project, source }: Cursor): lsp.WorkspaceEdit {
    const hasReturns = (text: string | undefined): boolean => /^[^\n]*\r\n/.test(text ?? '');
    // Emacs shows every file with LF, and would take a CR for a character. A closed file's CRs say nothing of that.
    const showsReturns = hasReturns(this.documentOf(source.path)?.getText());
    const editsIn = (file: string, own: Change[]): lsp.TextEdit[] => {
      const text =
        this.documentOf(file)?.getText() ?? (showsReturns ? project.files.read(file).saved.text : '');
      const lineEnd = hasReturns(text) ? '\r\n' : '\n';
      return own.map((each) =>
        lsp.TextEdit.replace(this.range(each.place), each.text.replaceAll('\n', lineEnd)),
      );
    };
    const edits = Array.from(
      groupBy(changes, ({ place }) => place.file),
      ([file, own]) => {
        const version = this.documentOf(file)?.version ?? null;
        return { textDocument: { uri: this.uriOf(file), version }, edits: editsIn(file, own) };
      },
    );
    // With versions, the editor can refuse an edit to a buffer that has changed since.
    return this.capabilities.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: edits }
      : { changes: Object.fromEntries(edits.map((each) => [each.textDocument.uri, each.edits])) };
  }
}
