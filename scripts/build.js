// Builds dist/: the library as plain modules with types, and the command as bundles that start quickly.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { copyFiles } from './files.js';

const launcher = path.resolve('dist/cli/orgweave.cjs');
const common = { bundle: true, format: 'cjs', platform: 'node', target: 'node20', logLevel: 'warning' };

/** It depends on how yargs uses string-width, so package.json pins yargs exactly. */
const plainWidth = {
  name: 'plain-width',
  setup({ onResolve }) {
    onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      /node_modules.(?:yargs|cliui|wrap-ansi)\b/.test(importer)
        ? { path: path.resolve('scripts/plain-width.js') }
        : undefined,
    );
  },
};

/** Source that needs a package only now and then loads it with `createRequire`, which esbuild does not see through. */
const visibleRequires = {
  name: 'visible-requires',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, (file) => ({
      loader: 'ts',
      contents: readFileSync(file.path, 'utf8')
        .replaceAll('const require = createRequire(import.meta.url);', '')
        .replaceAll('createRequire(import.meta.url)', 'require'),
    }));
  },
};

async function bundleCommand() {
  const { metafile } = await build({
    ...common,
    entryPoints: ['cli/main.ts', 'cli/usual.ts'],
    outdir: 'dist/cli',
    outExtension: { '.js': '.cjs' },
    // Large, and needed by few runs.
    external: [
      'iconv-lite',
      'jsonc-parser',
      'minisearch',
      'parse5',
      'shiki',
      'temml',
      'vscode-languageserver',
      'vscode-languageserver-textdocument',
      'web-tree-sitter',
      'orgweave',
    ],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: '(function (require, __filename) { "use strict"; const module = {}, bundleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: 'return module.exports; })' },
    plugins: [plainWidth, visibleRequires],
    minify: !process.env.ORGWEAVE_DEBUG,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
  });
  // esbuild leaves regular expressions as they are, and one wide character doubles the size of the source in memory.
  const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  for (const bundle of Object.keys(metafile.outputs)) {
    writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[\x80-\uffff]/g, toEscape));
  }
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

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json'], {
  stdio: 'inherit',
});
writeNotices(await bundleCommand());
copyFiles('dist/files');
