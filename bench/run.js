// This script benchmarks the package as users get it: installed from its tarball, under Node 24 and Node 20.
// docs/performance.md has the results.

import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { benchBuilds } from './builds.js';
import { benchEditor } from './editor.js';
import { benchFix } from './fix.js';
import { benchLanguages } from './languages.js';
import { runCommand } from './measure.js';
import { benchModules } from './modules.js';
import { benchStartUpOptimisations } from './tricks.js';

const scratch = mkdtempSync(path.join(tmpdir(), 'orgweave-bench-'));

/** Return the path of the Node binary of a given version, which comes from the npm package `node`. */
const nodeBinaryFor = (version) =>
  runCommand(scratch, [
    'npx',
    '--yes',
    '--prefer-offline',
    `--package=node@${version}`,
    'node',
    '-p',
    'process.execPath',
  ]).stdout.trim();

function install() {
  const tarball = runCommand('.', ['npm', 'pack', '--pack-destination', scratch]).stdout.trim();
  runCommand(scratch, [
    'npm',
    'install',
    '--global',
    '--prefer-offline',
    '--no-audit',
    '--prefix',
    scratch,
    `./${tarball}`,
  ]);
  return path.join(scratch, 'bin/orgweave');
}

const parts = {
  builds: benchBuilds,
  fix: benchFix,
  editor: benchEditor,
  languages: benchLanguages,
  modules: benchModules,
  tricks: benchStartUpOptimisations,
};

try {
  const program = install();
  const [latest, oldest] = [24, 20].map((version) => [nodeBinaryFor(version), program]);
  const versions = [latest, oldest].map(([node]) => runCommand(scratch, [node, '--version']).stdout.trim());
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${versions.join(' and ')}`);
  const chosen = process.argv.slice(2);
  for (const [name, bench] of Object.entries(parts)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    console.log();
    await bench(scratch, { latest, oldest });
  }
} finally {
  rmSync(scratch, { recursive: true });
}
