// This benchmark compares building a config in Lua or shell with building the same config in Lisp. It also
// reports the language server's memory use on Lua, and the size of the package with its grammars.
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { measureMemoryGrowth, startLanguageServer } from './editor.js';
import { runCommand, timeCommands } from './measure.js';
import { writeLanguageWorkload } from './workload.js';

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
        writeLanguageWorkload(folder, 40, extension, selector);
        runCommand(folder, ['git', 'init']);
        const command = [...orgweave, 'build', path.join(folder, 'config.org')];
        runCommand(folder, command);
        return [extension, { command, before: () => rmSync(path.join(folder, 'README.md')) }];
      });
      const { el, ...others } = timeCommands(scratch, 15, Object.fromEntries(builds));
      const cells = Object.values(others).map((time) => `${(time / el).toFixed(2)}×`);
      console.log(`| \`${selector}\` | ${node} | ${el.toFixed(0)} ms | ${cells.join(' | ')} |`);
    }
  }

  const folder = folderOf('lua', ':form');
  const editor = await startLanguageServer(folder, commands.latest);
  const code = readFileSync(path.join(folder, 'init.lua'), 'utf8');
  await editor.send('didOpen', 'init.lua', code);
  console.log(
    await measureMemoryGrowth(editor, (edit) => editor.send('didChange', 'init.lua', `${code}x = ${edit}\n`)),
  );
  await editor.stop();
  const [{ unpackedSize }] = JSON.parse(
    runCommand('.', ['npm', 'pack', '--dry-run', '--json', '--ignore-scripts']).stdout,
  );
  console.log(`The package, unpacked: ${(unpackedSize / 1e6).toFixed(1)} MB`);
}
