// This script builds dist/. The library is compiled to plain modules with type declarations, and the command is
// bundled so that it starts quickly.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { copyPackageFiles } from './files.js';

const launcher = path.resolve('dist/cli/orgweave.cjs');
const sharedBuildOptions = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

/**
 * This esbuild plugin replaces the `string-width` package with scripts/plain-width.js inside yargs. The
 * replacement depends on how yargs uses that package, so package.json pins the exact version of yargs.
 */
const asciiWidthPlugin = {
  name: 'plain-width',
  setup({ onResolve }) {
    onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      /node_modules.(?:yargs|cliui|wrap-ansi)\b/.test(importer)
        ? { path: path.resolve('scripts/plain-width.js') }
        : undefined,
    );
  },
};

/**
 * This esbuild plugin rewrites `createRequire(import.meta.url)` to plain `require`. The source loads rarely
 * needed packages with `createRequire`, and esbuild cannot follow those calls to bundle the packages.
 */
const staticRequirePlugin = {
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
    ...sharedBuildOptions,
    entryPoints: ['cli/main.ts', 'cli/usual.ts'],
    outdir: 'dist/cli',
    outExtension: { '.js': '.cjs' },
    // Keep these packages out of the bundle, because they are large and few runs need them.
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
    plugins: [asciiWidthPlugin, staticRequirePlugin],
    minify: !process.env.ORGWEAVE_DEBUG,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
  });
  // Escape the non-ASCII characters that esbuild leaves in regular expressions. A single wide character would
  // double the memory that the bundle's source takes.
  const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  for (const bundle of Object.keys(metafile.outputs)) {
    writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[\x80-\uffff]/g, toEscape));
  }
  await build({ ...sharedBuildOptions, entryPoints: ['cli/launcher.ts'], outfile: launcher });
  chmodSync(launcher, 0o755);
  return Object.keys(metafile.inputs);
}

/** Write NOTICES.txt with the licence of each third-party package whose code is in the bundles. */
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
copyPackageFiles('dist/files');
