import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { chooseBundleForCommandLine } from '../../cli/bundles.js';
import manifest from '../../package.json' with { type: 'json' };
import { imageOf, restore } from './image.js';
import { inMemory } from './memory.js';
import { runResident } from './resident.js';

// Loading extra certificates adds tens of milliseconds to each start of Node, and the tests do not need them.
delete process.env.NODE_EXTRA_CA_CERTS;

export const checkout = path.resolve(import.meta.dirname, '../..');
export const binary = path.join(checkout, manifest.bin.orgweave);
export const fixture = (name) => path.join(checkout, 'fixtures', name);

/**
 * These environment variables make git behave as on a new machine, whatever the settings of the person or CI
 * job that runs the tests.
 */
const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:ORG_)?GIT_|^NO_COLOR$/.test(name)),
  ),
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  // Speed up commits: do not start git's maintenance process, and do not wait for writes to reach the disk.
  GIT_CONFIG_PARAMETERS: "'maintenance.auto=false' 'core.fsync=none'",
  // Give `git init` no template, because its sample hooks would be most of the files in a new repository.
  GIT_TEMPLATE_DIR: '',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.org',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.org',
};

function expectSuccess({ status, stdout, output }) {
  expect(status, output).toBe(0);
  return stdout;
}

export class Sandbox {
  constructor(folder) {
    this.folder = folder;
  }

  path = (name) => path.join(this.folder, name);
  read = (name) => fs.readFileSync(this.path(name), 'utf8');
  has = (name) => fs.existsSync(this.path(name));
  remove = (name) => fs.rmSync(this.path(name), { recursive: true });
  link = (name, target) => fs.symlinkSync(target, this.path(name));
  in = (name) => new Sandbox(this.path(name));

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  edit(name, from, to) {
    expect(this.read(name)).toContain(from);
    return this.write({ [name]: this.read(name).replace(from, () => to) });
  }

  copy(name) {
    fs.cpSync(fixture(name), this.folder, { recursive: true });
    return this;
  }

  /**
   * Return the content of every file outside `.git`. Tests compare two snapshots to show that nothing changed.
   */
  snapshot() {
    const names = fs
      .readdirSync(this.folder, { recursive: true })
      .filter((name) => !/(?:^|\/)\.git(?:\/|$)/.test(name));
    return Object.fromEntries(
      names.map((name) => [
        name,
        fs.lstatSync(this.path(name)).isFile() && fs.readFileSync(this.path(name), 'latin1'),
      ]),
    );
  }

  exec(command, words, options = {}) {
    const env = { ...environment, ...options.env };
    const result = spawnSync(command, words, {
      cwd: this.folder,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      ...options,
      env,
    });
    if (result.error) throw result.error;
    return {
      status: result.status,
      stdout: result.stdout,
      stderr: result.stderr,
      output: result.stdout + result.stderr,
    };
  }

  /**
   * Run a program and return its standard output. The test fails if the program does not exit with status 0.
   */
  must = (command, words, options) => expectSuccess(this.exec(command, words, options));

  /**
   * Run orgweave in the long-lived process of resident.js, which avoids the cost of starting a new one. Use
   * `exec` or `start` if a test needs a process of its own.
   */
  runWith = (env, ...words) =>
    runResident(binary, {
      folder: this.folder,
      bundle: chooseBundleForCommandLine(words),
      words,
      env: { ...environment, ...env },
    });
  run = (...words) => this.runWith({}, ...words);
  ok = (...words) => expectSuccess(this.run(...words));
  git = (...words) => this.must('git', words);
  diagnostics = (...words) => JSON.parse(this.run('check', '--reporter', 'json', ...words).stdout).diagnostics;
  codes = (...words) => this.diagnostics(...words).map(({ code }) => code);

  commit() {
    this.git('add', '-A');
    this.git('commit', '-m', 'Change');
    return this;
  }

  /** Start a long-running orgweave command, such as `serve`, and stop it when the test ends. */
  start(...words) {
    const child = spawn(process.execPath, [binary, ...words], { cwd: this.folder, env: environment });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data) => {
        output += data;
      });
    }
    onTestFinished(() => child.kill());
    return { child, output: () => output };
  }
}

export function sandbox(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'orgweave-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return new Sandbox(folder).write(files);
}

let newGitFolder = null;

/**
 * Create a git repository that contains `files`. Only the first call runs `git init`. Later calls copy its
 * `.git` folder, which is faster than starting a process.
 */
export function repository(files = {}, place = sandbox()) {
  if (newGitFolder) restore(newGitFolder, place.path('.git'));
  else place.git('init', '--initial-branch=main');
  newGitFolder ??= imageOf(place.path('.git'));
  return place.write(files);
}

export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 50 });

/**
 * Build an Org document in memory, and return its diagnostics and its output without the banner or the table of
 * contents.
 */
export async function woven(org, files = {}, options = {}) {
  const project = inMemory({ 'config.org': `#+options: toc:nil\n${org}\n`, ...files });
  const { outputs, diagnostics } = await project.preview(options);
  const text = outputs[0]?.text.replace(/^.*\n+/, '').trimEnd();
  return { text, diagnostics, codes: diagnostics.map(({ code }) => code) };
}

/**
 * Build an Org document and return its output, which is Markdown by default. The test fails if there is any
 * diagnostic.
 */
export async function markdown(org, files, options) {
  const { text, diagnostics } = await woven(org, files, options);
  expect(diagnostics).toEqual([]);
  return text;
}

export const fence = (code, language = 'emacs-lisp') => `\`\`\`${language}\n${code}\n\`\`\``;
export const marked = (name, code) => `;${name}_begin\n${code}\n;${name}_end\n`;
export const showing = (name, file = './init.el') =>
  `#+transclude: [[${file}::;${name}_begin]] :lines 2- :src emacs-lisp :end "${name}_end"\n`;

/** These files make the smallest realistic project: one document that shows one region of `init.el`. */
export const starter = { 'config.org': `* Start\n${showing('a')}`, 'init.el': marked('a', '(one)') };
