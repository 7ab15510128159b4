// This module simulates an editor that talks to the language server. In a buffer's text, `$0` marks the cursor
// and `$1` marks the end of the selection.
import { PassThrough } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { runLanguageServer } from '../../src/tasks/editor/protocol/server.js';
import { sandbox } from './sandbox.js';

const documentOf = (text) => TextDocument.create('', '', 0, text);
const withoutMarks = (text) => text.replace(/\$[01]/g, '');

export class Editor {
  buffers = new Map();
  published = new Map();
  version = 0;

  constructor(project, input, output) {
    this.project = project;
    this.connection = lsp.createMessageConnection(input, output);
    this.connection.onNotification('textDocument/publishDiagnostics', (news) => {
      this.published.set(this.nameOf(news.uri), news);
    });
    this.connection.listen();
  }

  uriOf = (name) => pathToFileURL(this.project.path(name)).href;
  nameOf = (uri) => fileURLToPath(uri).replace(`${this.project.folder}/`, '');
  text = (name = this.current) => this.buffers.get(name) ?? this.project.read(name);
  textAt = (name, range) => documentOf(this.text(name)).getText(range);
  initialize = (own = {}, processId = null) => {
    const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
    const capabilities = { ...own, textDocument: { codeAction, ...own.textDocument } };
    return this.connection.sendRequest('initialize', { processId, rootUri: null, capabilities });
  };

  /** Open a file, or replace its text if it is already open, and make it the current buffer. */
  type(name, marked = this.text(name)) {
    const text = withoutMarks(marked);
    const position = (mark) => documentOf(text).positionAt(withoutMarks(marked.split(mark)[0]).length);
    const textDocument = { uri: this.uriOf(name), version: ++this.version };
    if (this.buffers.has(name)) {
      this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    } else {
      this.connection.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, text } });
    }
    this.buffers.set(name, text);
    this.current = name;
    this.range = { start: position('$0'), end: position(marked.includes('$1') ? '$1' : '$0') };
    return this;
  }

  close(name) {
    this.buffers.delete(name);
    this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: this.uriOf(name) } });
  }

  ask(method, more = {}) {
    const { range, current } = this;
    const request = { textDocument: { uri: this.uriOf(current) }, position: range.start, range, context: {} };
    return this.connection.sendRequest(`textDocument/${method}`, { ...request, ...more });
  }

  /**
   * Wait until the server has checked the last edit. Then return each diagnostic of a file as its code followed
   * by the underlined text.
   */
  async problems(name = this.current) {
    await expect
      .poll(() => this.published.get(this.current)?.version, { interval: 5, timeout: 20_000 })
      .toBe(this.version);
    // The server publishes the diagnostics of all files together, so they have all arrived by the time it
    // answers another request.
    await this.ask('hover');
    const { diagnostics = [] } = this.published.get(name) ?? {};
    return diagnostics.map(({ code, range }) => `${code} ${this.textAt(name, range)}`);
  }

  async places(method) {
    const locations = await this.ask(method);
    return locations.map(({ uri, range }) => [this.nameOf(uri), this.textAt(this.nameOf(uri), range)]);
  }

  apply({ changes }) {
    const { current } = this;
    for (const [uri, edits] of Object.entries(changes)) {
      const name = this.nameOf(uri);
      this.type(name, TextDocument.applyEdits(documentOf(this.text(name)), edits));
    }
    return this.type(current);
  }

  labels = async () => (await this.ask('completion')).items.map(({ label }) => label);
  titles = async () => (await this.ask('codeAction')).map(({ title }) => title);
  rename = async (newName) => this.apply(await this.ask('rename', { newName }));

  async choose(label) {
    const { items } = await this.ask('completion');
    expect(items.map((item) => item.label)).toContain(label);
    const { textEdit } = items.find((item) => item.label === label);
    return this.apply({ changes: { [this.uriOf(this.current)]: [textEdit] } });
  }

  async act(start) {
    const found = (await this.ask('codeAction')).filter(({ title }) => title.startsWith(start));
    expect(found).toHaveLength(1);
    return this.apply(found[0].edit);
  }
}

/**
 * Start a language server in this process, and return an editor that is connected to it. The test fails if the
 * server logs an internal error.
 */
export async function editing(files, { capabilities, allow = [] } = {}) {
  const [up, down] = [new PassThrough(), new PassThrough()];
  const faults = vi.spyOn(process.stderr, 'write');
  const connection = lsp.createConnection(new lsp.StreamMessageReader(up), new lsp.StreamMessageWriter(down));
  runLanguageServer({ version: '0', allow }, connection);
  const editor = new Editor(files.folder ? files : sandbox(files), down, up);
  onTestFinished(async () => {
    await editor.connection.sendRequest('shutdown');
    const written = faults.mock.calls.map(([text]) => text);
    faults.mockRestore();
    expect(written).toEqual([]);
  });
  await editor.initialize(capabilities);
  return editor;
}
