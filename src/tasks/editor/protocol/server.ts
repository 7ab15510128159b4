// This module is the language server. It passes each request to a feature as an `EditorCursor`, and converts
// the result to LSP types.

import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { resourceLimits, runWithTimeLimit } from '../../../base/diagnostics/limits.js';
import { Failure } from '../../../base/diagnostics/report.js';
import { completionsAt } from '../completion/complete.js';
import { type EditorCodeAction, type EditorCursor, RefusedRequestError } from '../cursor.js';
import { codeActionsAt } from '../features/actions.js';
import { hoverPreviewAt } from '../features/hover.js';
import { definitionTargetsAt, findDirectivesReferringToLine } from '../features/navigation.js';
import { renameableMarkerRangeAt, renameMarkerPair } from '../features/rename.js';
import { Workspace } from '../workspace/workspace.js';
import { EditorClient } from './client.js';
import { regionToLspRange, toLspCompletionItem, toLspDiagnostic, toLspHoverContent } from './convert.js';
import { DiagnosticsPublisher } from './diagnostics.js';
import { ServerLifecycle } from './session.js';

export interface LanguageServerOptions {
  version: string;
  /** These absolute paths may be read even if they are outside the project or ignored by git. */
  allow: readonly string[];
}

/**
 * Some editors cannot accept an edit inside a code action, so they get an action that runs this command. When
 * the command runs, the server sends the edit.
 */
const applyCommand = 'orgweave.apply';

const withinRequestLimit = <T>(work: () => T): T =>
  runWithTimeLimit('this request', work, resourceLimits.requestSeconds);

function capabilitiesFor({ textDocument }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  return {
    positionEncoding: lsp.PositionEncodingKind.UTF16,
    // Ask for the full text on each change, because editors disagree with the protocol on whether a lone CR
    // ends a line.
    textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Full },
    completionProvider: { triggerCharacters: ['[', '/', ':', '"', ' '] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    ...(textDocument?.codeAction?.codeActionLiteralSupport
      ? {
          codeActionProvider: {
            codeActionKinds: [lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.RefactorExtract],
          },
        }
      : { codeActionProvider: true, executeCommandProvider: { commands: [applyCommand] } }),
  };
}

/**
 * Run the language server. When it uses standard input and output, the vscode-languageserver library ends the
 * process once the editor exits or closes the pipe.
 */
export function runLanguageServer(
  { version, allow }: LanguageServerOptions,
  connection = lsp.createConnection(process.stdin, process.stdout),
): void {
  const onFault = (error: unknown): void => {
    process.stderr.write(`orgweave: ${error instanceof Error ? error.stack : error}\n`);
  };
  const workspace = new Workspace(allow, onFault);
  const client = new EditorClient();
  const publisher = new DiagnosticsPublisher(connection, workspace, client, onFault);

  const session = new ServerLifecycle();

  connection.onInitialize(async ({ capabilities = {} }) => {
    session.start();
    client.capabilities = capabilities;
    return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: 'orgweave', version } };
  });

  connection.onShutdown(() => {
    session.end();
    return publisher.stop();
  });
  connection.onRequest((method) => {
    session.requireRunning();
    throw new lsp.ResponseError(lsp.ErrorCodes.MethodNotFound, `there is no method ${method}`);
  });

  const syncBuffer = (document: TextDocument, isOpen: boolean): void => {
    const file = session.isRunning && client.update(document, isOpen);
    if (!file) return;
    workspace.setBufferText(file, client.documentOf(file)?.getText());
    publisher.schedule(document.uri);
  };
  const documents = new lsp.TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => syncBuffer(document, true));
  documents.onDidClose(({ document }) => syncBuffer(document, false));
  documents.listen(connection);

  /**
   * Run a feature at the position of a request. Return null if the file cannot be read. An unexpected error is
   * logged, and affects only this request.
   */
  async function answer<T>(
    { textDocument, position }: lsp.TextDocumentPositionParams,
    feature: (cursor: EditorCursor) => T | undefined | Promise<T>,
  ): Promise<T | null> {
    session.requireRunning();
    try {
      publisher.refreshFromDisk();
      const file = client.fileOf(textDocument.uri);
      const project = file && (await workspace.projectOf(file));
      if (!project) return null;
      const line = position.line + 1;
      const source = project.files.read(file);
      const offset = Math.min(
        position.character - client.byteOrderMarkLength(file, line),
        source.lines[line - 1]?.length ?? 0,
      );
      return (await withinRequestLimit(() => feature({ project, source, line, offset }))) ?? null;
    } catch (error) {
      if (error instanceof RefusedRequestError)
        throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
      if (!(error instanceof Failure)) onFault(error);
      return null;
    } finally {
      publisher.postponeCheck();
    }
  }

  connection.onCompletion((request) =>
    answer(request, (cursor) => ({
      // Make the editor ask again after each keystroke, because typing `/` or `::` changes the list of
      // completions.
      isIncomplete: true,
      items: completionsAt(cursor).map((each, rank) =>
        toLspCompletionItem(each, { range: client.range(each.change.place), newText: each.change.text }, rank),
      ),
    })),
  );
  connection.onHover((request) =>
    answer(request, (cursor) => {
      const found = hoverPreviewAt(cursor);
      const formats = client.capabilities.textDocument?.hover?.contentFormat;
      return found && { contents: toLspHoverContent(found, formats), range: client.range(found.place) };
    }),
  );
  connection.onDefinition((request) =>
    answer(request, (cursor) =>
      definitionTargetsAt(cursor).map((region) => ({
        uri: client.uriOf(region.source.path),
        range: regionToLspRange(region),
      })),
    ),
  );
  connection.onReferences((request) =>
    answer(request, (cursor) => findDirectivesReferringToLine(cursor).map((place) => client.location(place))),
  );
  connection.onPrepareRename((request) =>
    answer(request, (cursor) => {
      const place = renameableMarkerRangeAt(cursor);
      return place && client.range(place);
    }),
  );
  connection.onRenameRequest((request) =>
    answer(request, (cursor) => client.edit(renameMarkerPair(cursor, request.newName), cursor)),
  );

  const codeActionOf = (
    { title, changes, fixedDiagnostic, isCertain }: EditorCodeAction,
    cursor: EditorCursor,
  ): lsp.CodeAction => ({
    title,
    kind: fixedDiagnostic ? lsp.CodeActionKind.QuickFix : lsp.CodeActionKind.RefactorExtract,
    diagnostics: fixedDiagnostic && [toLspDiagnostic(fixedDiagnostic, client.range(fixedDiagnostic))],
    isPreferred: isCertain,
    edit: client.edit(changes, cursor),
  });
  connection.onCodeAction(({ textDocument, range: { start, end }, context }) =>
    answer({ textDocument, position: start }, async (cursor) => {
      const checks = await workspace.checksOf(cursor.source.path);
      // A selection of whole lines ends at the start of the next line, which should not count as selected.
      const lastLine = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
      return withinRequestLimit(() => codeActionsAt(cursor, lastLine, checks))
        .map((action) => codeActionOf(action, cursor))
        .filter(({ kind }) => context?.only?.some((wanted) => kind?.startsWith(wanted)) ?? true)
        .map((action) =>
          client.supportsActionLiterals ? action : lsp.Command.create(action.title, applyCommand, action.edit),
        );
    }),
  );
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    session.requireRunning();
    if (command !== applyCommand || !lsp.WorkspaceEdit.is(edit)) {
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, `cannot run ${command} with these arguments`);
    }
    await connection.workspace.applyEdit(edit);
    return null;
  });

  connection.listen();
}
