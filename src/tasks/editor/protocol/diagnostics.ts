import type * as lsp from 'vscode-languageserver';
import { groupBy } from '../../../base/collections/group.js';
import type { Workspace } from '../workspace/workspace.js';
import type { EditorClient } from './client.js';
import { toLspDiagnostic } from './convert.js';

/**
 * Wait this long after an edit before checking the project. A keystroke is often followed by a request, such as
 * for completions, and that should be answered first.
 */
const checkDelayMilliseconds = 5;
/** The disk is polled, because not every editor reports changes to it. */
const pollMilliseconds = 500;

/**
 * A `DiagnosticsPublisher` keeps the editor's diagnostics up to date, after edits and after changes on the
 * disk.
 */
export class DiagnosticsPublisher {
  /** This map holds the diagnostics last sent to the editor, as JSON, for each URI that has any. */
  private readonly published = new Map<string, string>();
  /**
   * This set holds the URIs of buffers edited since the last check. Their diagnostics are sent even if
   * unchanged.
   */
  private readonly editedUris = new Set<string>();
  private readonly pollTimer: NodeJS.Timeout;
  private checkTimer: NodeJS.Timeout | undefined;
  private running: Promise<void> = Promise.resolve();

  constructor(
    private readonly connection: lsp.Connection,
    private readonly workspace: Workspace,
    private readonly client: EditorClient,
    private readonly onFault: (error: unknown) => void,
  ) {
    this.pollTimer = setInterval(() => this.refreshFromDisk(), pollMilliseconds);
  }

  stop(): void {
    clearInterval(this.pollTimer);
    clearTimeout(this.checkTimer);
  }

  refreshFromDisk(): void {
    if (this.workspace.refresh()) this.schedule();
  }

  /** Delay the scheduled check, so that the response to the current request is sent first. */
  postponeCheck(): void {
    this.checkTimer?.refresh();
  }

  schedule(editedUri?: string): void {
    if (editedUri) this.editedUris.add(editedUri);
    clearTimeout(this.checkTimer);
    this.checkTimer = setTimeout(() => {
      this.checkTimer = undefined;
      this.running = this.running.then(() => this.publish()).catch(this.onFault);
    }, checkDelayMilliseconds);
  }

  private async publish(): Promise<void> {
    const { client, published, workspace } = this;
    workspace.refresh();
    const found = await workspace.diagnostics();
    // If a file changed while the check ran, there is no result to publish. Another check is already scheduled.
    if (!found) return;
    const byUri = groupBy(found, ({ file }) => client.uriOf(file));
    const sending = [...new Set([...byUri.keys(), ...published.keys(), ...this.editedUris])].map((uri) => {
      const diagnostics = (byUri.get(uri) ?? []).map((each) => toLspDiagnostic(each, client.range(each)));
      const json = JSON.stringify(diagnostics);
      const hasChanged = this.editedUris.delete(uri) || published.get(uri) !== json;
      if (diagnostics.length > 0) published.set(uri, json);
      else published.delete(uri);
      return (
        hasChanged && this.connection.sendDiagnostics({ uri, version: client.versionOf(uri), diagnostics })
      );
    });
    await Promise.all(sending);
  }
}
