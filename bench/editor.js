// This benchmark compares the response times of a running language server with a fresh build of the same 400
// regions.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { median, runCommand, timeCommands } from './measure.js';
import { writeWorkload } from './workload.js';

const rounds = 21;
const edits = 1000;

export async function startLanguageServer(folder, [program, ...words]) {
  const server = spawn(program, [...words, 'lsp'], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  let version = 0;
  let resolveDiagnostics;
  connection.onNotification('textDocument/publishDiagnostics', (published) => {
    if (published.version === version) resolveDiagnostics(published.diagnostics);
  });
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  return {
    /** Send a `didOpen` or `didChange` notification, and return a promise of the diagnostics that follow it. */
    send(method, name, text) {
      const textDocument = {
        uri: uriOf(name),
        version: ++version,
        text: method === 'didOpen' ? text : undefined,
      };
      connection.sendNotification(`textDocument/${method}`, { textDocument, contentChanges: [{ text }] });
      return new Promise((resolve) => {
        resolveDiagnostics = resolve;
      });
    },
    ask: (method, position) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf('config.org') },
        position,
      }),
    megabytes: () => Number(runCommand(folder, ['ps', '-o', 'rss=', '-p', String(server.pid)]).stdout) / 1024,
    async stop() {
      server.stdin.end();
      await once(server, 'exit');
    },
  };
}

/**
 * Make 1,000 edits, and return a line of text that gives the server's median memory use for each 200 of them.
 */
export async function measureMemoryGrowth(editor, change) {
  const memory = [];
  for (let edit = 1; edit <= edits; edit++) {
    await change(edit);
    if (edit % 10 === 0) memory.push(editor.megabytes());
  }
  const fifths = [0, 1, 2, 3, 4].map((fifth) => median(memory.slice(fifth * 20, fifth * 20 + 20)).toFixed(0));
  return `\nThe language server's memory in each fifth of ${edits} edits: ${fifths.join(', ')} MB`;
}

export async function benchEditor(scratch, { latest }) {
  const folder = path.join(scratch, 'editor');
  writeWorkload(folder, 400);
  // Commit the files, so that each check also does the work of comparing the buffers with `HEAD`.
  const git = ['git', '-c', 'user.name=Bench', '-c', 'user.email=bench@example.org'];
  for (const words of [['init'], ['add', '.'], ['commit', '-m', 'Start']])
    runCommand(folder, [...git, ...words]);
  const [org, code] = ['config.org', 'init.el'].map((name) => readFileSync(path.join(folder, name), 'utf8'));
  const editor = await startLanguageServer(folder, latest);
  await editor.send('didOpen', 'config.org', org);
  await editor.send('didOpen', 'init.el', code);

  const lines = org.split('\n');
  const line = lines.findIndex((text) => text.includes('pkg00200_begin'));
  const position = { line, character: lines[line].indexOf('::') + 2 };
  // Each edit introduces a uniquely numbered error, so the diagnostics prove that this very edit was checked.
  let count = 0;
  const editDocument = () =>
    editor.send('didChange', 'config.org', org.replace('pkg00399_end', `lost${++count}_end`));
  const editSource = () => editor.send('didChange', 'init.el', `${code};stray${++count}_begin\n`);
  const isThisEdit = (diagnostics) => diagnostics.some(({ message }) => message.includes(`${count}_`));
  const afterKeystroke = (method) => async () => {
    const checked = editDocument();
    return { answer: await editor.ask(method, position), settled: checked };
  };
  const untilChecked = (edit) => async () => ({ answer: await edit() });
  const cases = [
    ['completion, right after an edit', afterKeystroke('completion'), ({ items }) => items.length >= 400],
    [
      'hover, right after an edit',
      afterKeystroke('hover'),
      ({ contents }) => contents.value.includes('pkg00200-mode'),
    ],
    ['diagnostics, document edited', untilChecked(editDocument), isThisEdit],
    ['diagnostics, source edited', untilChecked(editSource), isThisEdit],
  ];

  const memory = await measureMemoryGrowth(editor, (edit) => (edit % 2 ? editDocument() : editSource()));

  const build = {
    command: [...latest, 'build'],
    before: () => rmSync(path.join(folder, 'README.md'), { force: true }),
  };
  const builds = [];
  const times = cases.map(() => []);
  for (let round = 0; round < rounds; round++) {
    builds.push(timeCommands(folder, 1, { build }).build);
    // The build has changed files on disk. Make one untimed edit, so that the server rereads them before timing
    // starts.
    await editDocument();
    for (const [index, [name, act, isRight]] of cases.entries()) {
      const start = performance.now();
      const { answer, settled } = await act();
      times[index].push(performance.now() - start);
      if (!isRight(answer)) throw new Error(`${name}: the answer is wrong`);
      await settled;
    }
  }
  await editor.stop();

  const cold = median(builds);
  console.log(`The language server at 400 regions, where a build takes ${cold.toFixed(0)} ms:\n`);
  console.log('| request | time | of a build |\n| --- | --- | --- |');
  for (const [index, [name]] of cases.entries()) {
    const time = median(times[index]);
    console.log(`| ${name} | ${time.toFixed(0)} ms | ${(time / cold).toFixed(2)} |`);
  }
  console.log(memory);
}
