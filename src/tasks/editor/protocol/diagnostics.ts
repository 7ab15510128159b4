import type * as lsp from 'vscode-languageserver';
import { groupBy } from '../../../base/collections/group.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Client } from './client.js';
import { diagnosticOf } from './convert.js';

/** Long enough for the request that follows a keystroke to be answered first. */
const pauseMilliseconds = 5;
/** The disk is polled, because not every editor reports changes to it. */
const pollMilliseconds = 500;

/** Keeps the editor's diagnostics up to date, after edits and after changes on the disk. */
export class Publisher {
  /** What the editor has now, as JSON, for each address that has any. */
  private readonly published = new Map<string, string>();
  /** The edited buffers. Their diagnostics are sent even if they have not changed. */
  private readonly waiting = new Set<string>();
  private readonly poll: NodeJS.Timeout;
  private pause: NodeJS.Timeout | undefined;
  private running: Promise<void> = Promise.resolve();

  constructor(
    private readonly connection: lsp.Connection,
    private readonly workspace: Workspace,
    private readonly client: Client,
    private readonly onFault: (error: unknown) => void,
  ) {
    this.poll = setInterval(() => this.refreshFromDisk(), pollMilliseconds);
  }

  stop(): void {
    clearInterval(this.poll);
    clearTimeout(this.pause);
  }

  refreshFromDisk(): void {
    if (this.workspace.refresh()) this.schedule();
  }

  /** Delays the scheduled check, so that a response is sent first. */
  postponeCheck(): void {
    this.pause?.refresh();
  }

  schedule(editedUri?: string): void {
    if (editedUri) this.waiting.add(editedUri);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.pause = undefined;
      this.running = this.running.then(() => this.publish()).catch(this.onFault);
    }, pauseMilliseconds);
  }

  private async publish(): Promise<void> {
    const { client, published, workspace } = this;
    workspace.refresh();
    const found = await workspace.diagnostics();
    // A file changed during this check, and another check is scheduled.
    if (!found) return;
    const byUri = groupBy(found, ({ file }) => client.uriOf(file));
    const sending = [...new Set([...byUri.keys(), ...published.keys(), ...this.waiting])].map((uri) => {
      const diagnostics = (byUri.get(uri) ?? []).map((each) => diagnosticOf(each, client.range(each)));
      const json = JSON.stringify(diagnostics);
      const hasChanged = this.waiting.delete(uri) || published.get(uri) !== json;
      if (diagnostics.length > 0) published.set(uri, json);
      else published.delete(uri);
      return (
        hasChanged && this.connection.sendDiagnostics({ uri, version: client.versionOf(uri), diagnostics })
      );
    });
    await Promise.all(sending);
  }
}
