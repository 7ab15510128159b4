// Builds dist/: the library as plain modules with types, and the command as a bundle that starts quickly.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';

const launcher = path.resolve('dist/cli/orgweave.cjs');
const bundle = 'dist/cli/bundle.cjs';
const common = { bundle: true, format: 'cjs', platform: 'node', target: 'node20', logLevel: 'warning' };

const shims = {
  name: 'shims',
  setup({ onResolve }) {
    const replace = (filter, importedBy, shim) =>
      onResolve({ filter }, ({ importer }) =>
        importedBy.test(importer) ? { path: path.resolve('scripts/shims', shim) } : undefined,
      );
    replace(/^vfile-location$/, /node_modules.uniorg-parse/, 'offsets-only.js');
    replace(/^assert$/, /node_modules.yargs/, 'assert.js');
    replace(/^string-width$/, /node_modules.(?:yargs|cliui|wrap-ansi)\b/, 'plain-width.js');
    replace(/^\.\/utils\.js$/, /uniorg-parse.lib.parser\.js$/, 'uniorg-utils.js');
  },
};

async function bundleCommand() {
  const { metafile } = await build({
    ...common,
    entryPoints: ['cli/main.ts'],
    outfile: bundle,
    // Its hundreds of grammars are loaded one by one, and only for HTML.
    external: ['shiki'],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: '(function (require, __filename) { "use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: '})' },
    plugins: [shims],
    minify: !process.env.ORGWEAVE_DEBUG,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
  });
  // esbuild leaves regular expressions as they are, and one wide character doubles the size of the source in memory.
  const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[\x80-\uffff]/g, toEscape));
  await build({ ...common, entryPoints: ['cli/launcher.ts'], outfile: launcher });
  chmodSync(launcher, 0o755);
  return Object.keys(metafile.inputs);
}

/** The bundle holds other people's code, so their licences travel with it. */
function writeNotices(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(path.join(folder, file), 'utf8') : ''}`;
  });
  writeFileSync('dist/cli/NOTICES.txt', notices.join(`\n${'-'.repeat(72)}\n`));
}

/** V8 compiles a function when it is first called, so the bytecode is saved after real runs. */
function saveBytecode() {
  const folder = mkdtempSync(path.join(tmpdir(), 'orgweave-'));
  const saver = path.join(folder, 'save.cjs');
  for (const name of ['config.org', 'init.el']) {
    cpSync(path.join('fixtures/demo', name), path.join(folder, name));
  }
  writeFileSync(
    saver,
    `// Bytecode is good only under the flags that it was saved with, and it is read before any is changed.
     require('node:v8').setFlagsFromString = () => {};
     const { script, bytecode } = require(${JSON.stringify(launcher)});
     process.on('exit', () => require('node:fs').writeFileSync(bytecode, script.createCachedData()));`,
  );
  for (const line of ['build', 'check', 'build --format md', 'check --strict']) {
    spawnSync(process.execPath, [saver, ...line.split(' ')], { cwd: folder, env: {} });
  }
  rmSync(folder, { recursive: true });
}

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json'], {
  stdio: 'inherit',
});
writeNotices(await bundleCommand());
saveBytecode();
