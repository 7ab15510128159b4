// A config in Lua or shell against the same in Lisp, and what their grammars cost in memory and in bytes.
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { memoryByFifths, startEditor } from './editor.js';
import { race, run } from './measure.js';
import { writeNamedWorkload } from './workload.js';

export async function benchLanguages(scratch, commands) {
  const folderOf = (extension, selector) => path.join(scratch, `${extension}-${selector.slice(1)}`);
  console.log('| 40 regions by | Node | Lisp | Lua | shell |\n| --- | --- | --- | --- | --- |');
  for (const selector of [':region', ':form']) {
    for (const [node, orgweave] of [
      [24, commands.latest],
      [20, commands.oldest],
    ]) {
      const builds = ['el', 'lua', 'sh'].map((extension) => {
        const folder = folderOf(extension, selector);
        writeNamedWorkload(folder, 40, extension, selector);
        run(folder, ['git', 'init']);
        const command = [...orgweave, 'build', path.join(folder, 'config.org')];
        run(folder, command);
        return [extension, { command, before: () => rmSync(path.join(folder, 'README.md')) }];
      });
      const { el, ...others } = race(scratch, 15, Object.fromEntries(builds));
      const cells = Object.values(others).map((time) => `${(time / el).toFixed(2)}×`);
      console.log(`| \`${selector}\` | ${node} | ${el.toFixed(0)} ms | ${cells.join(' | ')} |`);
    }
  }

  const folder = folderOf('lua', ':form');
  const editor = await startEditor(folder, commands.latest);
  const code = readFileSync(path.join(folder, 'init.lua'), 'utf8');
  await editor.send('didOpen', 'init.lua', code);
  console.log(
    await memoryByFifths(editor, (edit) => editor.send('didChange', 'init.lua', `${code}x = ${edit}\n`)),
  );
  await editor.stop();
  const [{ unpackedSize }] = JSON.parse(
    run('.', ['npm', 'pack', '--dry-run', '--json', '--ignore-scripts']).stdout,
  );
  console.log(`The package, unpacked: ${(unpackedSize / 1e6).toFixed(1)} MB`);
}
