import { once } from 'node:events';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Editor, editing } from '../../support/editor.js';
import { sandbox, showing, starter } from '../../support/sandbox.js';

function startServer(...words) {
  const project = sandbox(starter);
  const { child, output } = project.start('lsp', ...words);
  return { child, output, editor: new Editor(project, child.stdout, child.stdin), exited: once(child, 'exit') };
}

test('the command speaks only the protocol, and exits when it is told to', async () => {
  const { editor, output, exited } = startServer('--stdio', `--clientProcessId=${process.pid}`);
  expect((await editor.initialize()).serverInfo.name).toBe('orgweave');
  expect(await editor.type('config.org', showing('b')).problems()).toEqual(['missing-begin ;b_begin']);
  await editor.connection.sendRequest('shutdown');
  editor.connection.sendNotification('exit');
  expect(await exited).toEqual([0, null]);
  const [before, ...messages] = output().split(/Content-Length: \d+\r\n\r\n/);
  expect([before, ...new Set(messages.map((message) => JSON.parse(message).jsonrpc))]).toEqual(['', '2.0']);
});

test('it exits when the editor is gone', async () => {
  const { editor, child, exited } = startServer();
  await editor.initialize();
  child.stdin.end();
  expect(await exited).toEqual([1, null]);
});

const methods = ['completion', 'hover', 'definition', 'references', 'prepareRename', 'codeAction'];

test('a buffer that is no file, a file that is not there and a place past the end get no answer', async () => {
  const editor = (await editing(starter)).type('config.org');
  const textDocument = { uri: 'untitled:1', version: 1, text: showing('a') };
  editor.connection.sendNotification('textDocument/didOpen', { textDocument });
  const position = { line: 99, character: 99 };
  const odd = [
    { textDocument },
    { textDocument: { uri: editor.uriOf('no/such.org') } },
    { position, range: { start: position, end: position } },
  ];
  for (const more of odd) {
    const answers = await Promise.all(methods.map((method) => editor.ask(method, more)));
    expect(answers.flatMap((answer) => answer?.items ?? answer ?? [])).toEqual([]);
  }
});

test('whatever has been typed, each completion replaces a part of the line around the cursor', async () => {
  const editor = await editing(starter);
  const pieces = [
    '[[',
    ']]',
    ']',
    '[',
    './init.el',
    'id:',
    '::',
    ';a_begin',
    '*',
    '"',
    ' ',
    ' :end ',
    ' :src',
    '\\',
    '😀',
    '/(',
  ];
  const part = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((some) => some.join(''));
  const start = fc.constantFrom('#+transclude: ', '#+transclude: [[./init.el', '#+include: "init.el');
  let offered = 0;
  const holds = async (lead, before, after) => {
    editor.type('config.org', `${lead}${before}$0${after}`);
    const [{ items }] = await Promise.all(methods.map((method) => editor.ask(method)));
    for (const { start, end } of items.map(({ textEdit }) => textEdit.range)) {
      const places = [
        lead.indexOf(' '),
        start.character,
        (lead + before).length,
        end.character,
        editor.text().length,
      ];
      expect(places).toEqual(places.toSorted((a, b) => a - b));
      offered++;
    }
  };
  await fc.assert(fc.asyncProperty(start, part, part, holds), { seed: 12, numRuns: 80 });
  expect(offered).toBeGreaterThan(50);
});

test('a request before initialize or after shutdown is refused, as the protocol says', async () => {
  const { editor } = startServer();
  const codeOf = (request) => request.catch(({ code }) => code);
  const refusals = () =>
    Promise.all(
      [editor.ask('hover'), editor.ask('unknown'), editor.connection.sendRequest('shutdown')].map(codeOf),
    );
  editor.type('config.org');
  expect(await refusals()).toEqual([-32002, -32002, -32002]);
  expect((await editor.initialize()).capabilities.positionEncoding).toBe('utf-16');
  expect(await codeOf(editor.initialize())).toBe(-32600);
  await editor.connection.sendRequest('shutdown');
  expect(await refusals()).toEqual([-32600, -32600, -32600]);
});

test('a client without code action literals gets a command, which sends it the edit', async () => {
  const editor = await editing(starter, { capabilities: { textDocument: { codeAction: {} } } });
  editor.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: Boolean(editor.apply(edit)) }));
  const [action] = await editor
    .type('config.org', '#+transclude: [[./init.el]] $0:srk elisp')
    .ask('codeAction');
  expect(Object.keys(action)).toEqual(['title', 'command', 'arguments']);
  await editor.connection.sendRequest('workspace/executeCommand', action);
  expect(editor.text()).toBe('#+transclude: [[./init.el]] :src elisp');
});

test('an edit to a line with an emoji has no column to count', async () => {
  const editor = (await editing(starter)).type('config.org', '#+transclude: [[./init.el][😀]] :region $0a\n');
  const { changes } = await editor.ask('rename', { newName: 'b' });
  expect(changes[editor.uriOf('config.org')]).toEqual([
    {
      range: { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } },
      newText: '#+transclude: [[./init.el][😀]] :region b\n',
    },
  ]);
});
