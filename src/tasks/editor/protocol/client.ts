import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { groupBy } from '../../../base/collections/group.js';
import type { DiagnosticPlace } from '../../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { realPathOnDisk } from '../../../base/files/disk.js';
import { replaceSpansInLine } from '../../../syntax/directive/directive.js';
import type { EditorCursor, TextReplacement } from '../cursor.js';
import { toLspRange } from './convert.js';

/**
 * An `EditorClient` tracks the editor's capabilities, and how the editor sees each file: its URI, line ends and
 * byte-order mark.
 */
export class EditorClient {
  capabilities: lsp.ClientCapabilities = {};
  private readonly byUri = new Map<string, { file: string; document: TextDocument }>();

  get supportsActionLiterals(): boolean {
    return Boolean(this.capabilities.textDocument?.codeAction?.codeActionLiteralSupport);
  }

  /** Return the real path of the file at a URI, or undefined if the URI does not refer to a file. */
  fileOf(uri: string): string | undefined {
    return this.byUri.get(uri)?.file ?? undefinedOnExpectedError(() => realPathOnDisk(fileURLToPath(uri)));
  }

  /**
   * Return the open buffer of a file. If a file has two buffers, as with a symbolic link and its target, return
   * the buffer that changed last.
   */
  documentOf(file: string): TextDocument | undefined {
    return [...this.byUri.values()].findLast((each) => each.file === file)?.document;
  }

  uriOf(file: string): string {
    return this.documentOf(file)?.uri ?? pathToFileURL(file).href;
  }

  versionOf(uri: string): number | undefined {
    return this.byUri.get(uri)?.document.version;
  }

  /** Record that a buffer was opened, changed or closed, and return the real path of its file. */
  update(document: TextDocument, isOpen: boolean): string | undefined {
    const file = this.fileOf(document.uri);
    this.byUri.delete(document.uri);
    if (file && isOpen) this.byUri.set(document.uri, { file, document });
    return file;
  }

  /**
   * Return 1 if a line of the editor's buffer starts with a byte-order mark, and 0 otherwise. orgweave does not
   * count that mark as a column. Most editors strip the mark, but the others need their columns shifted by one.
   */
  byteOrderMarkLength(file: string, line: number): number {
    return line === 1 && this.documentOf(file)?.getText().startsWith('\ufeff') ? 1 : 0;
  }

  range(place: DiagnosticPlace): lsp.Range {
    const { start, end } = toLspRange(place);
    const shift = this.byteOrderMarkLength(place.file, place.line);
    return lsp.Range.create(start.line, start.character + shift, end.line, end.character + shift);
  }

  location(place: DiagnosticPlace): lsp.Location {
    return { uri: this.uriOf(place.file), range: this.range(place) };
  }

  edit(changes: readonly TextReplacement[], { project, source }: EditorCursor): lsp.WorkspaceEdit {
    const usesCrlf = (text: string | undefined): boolean => /^[^\n]*\r\n/.test(text ?? '');
    // When editing a CRLF file that is not open, guess which line ends the editor expects. Emacs expects LF
    // even then, and would insert a CR as an ordinary character. So send CRLF only if the editor's current
    // buffer has CRLF.
    const editorShowsCrlf = usesCrlf(this.documentOf(source.path)?.getText());
    const editsIn = (file: string, own: TextReplacement[]): lsp.TextEdit[] => {
      const open = this.documentOf(file)?.getText();
      const { saved, lines } = project.files.read(file);
      const text = open ?? saved.text;
      const lineEnd = usesCrlf(text) && (open !== undefined || editorShowsCrlf) ? '\r\n' : '\n';
      const replace = (range: lsp.Range, newText: string): lsp.TextEdit =>
        lsp.TextEdit.replace(range, newText.replaceAll('\n', lineEnd));
      return [...groupBy(own, ({ place }) => place.line)].flatMap(([line, onLine]) => {
        const before = lines[line - 1] ?? '';
        if (!/[^\0-\x7f]/.test(before)) return onLine.map((each) => replace(this.range(each.place), each.text));
        // If a line has non-ASCII characters, replace the whole line, so that the edit needs no columns.
        // Editors count columns in bytes, characters or UTF-16 units, regardless of the unit that was
        // negotiated.
        const after = replaceSpansInLine(
          { text: before },
          onLine.map(({ place, text }) => [
            { start: place.column - 1, end: (place.endColumn ?? place.column) - 1 },
            text,
          ]),
        );
        const whole = this.range({ file, line, column: 1, excerpt: before });
        const knowsLineEnd =
          (line < lines.length || text.endsWith('\n')) && usesCrlf(text) === (lineEnd === '\r\n');
        return knowsLineEnd
          ? replace({ ...whole, end: { line, character: 0 } }, `${after}\n`)
          : replace(whole, after);
      });
    };
    const edits = Array.from(
      groupBy(changes, ({ place }) => place.file),
      ([file, own]) => {
        const version = this.documentOf(file)?.version ?? null;
        return { textDocument: { uri: this.uriOf(file), version }, edits: editsIn(file, own) };
      },
    );
    // Send document versions if the editor supports them, so that it can refuse an edit to a buffer that has
    // since changed.
    return this.capabilities.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: edits }
      : { changes: Object.fromEntries(edits.map((each) => [each.textDocument.uri, each.edits])) };
  }
}
