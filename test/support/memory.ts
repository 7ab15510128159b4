// This module provides a project whose files and commits are held in memory. Use it to test logic that does not
// depend on how git stores them.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from 'vitest';
import { Project } from '../../src/pipeline/project/project.js';
import { runCollectingDiagnostics } from '../../src/pipeline/project/run.js';
import { diagnoseProject } from '../../src/tasks/check/check.js';
import { checkDriftBeforeBuild } from '../../src/tasks/check/drift/building.js';
import { fixDirectives } from '../../src/tasks/check/fix.js';
import { checkOutputIsFresh } from '../../src/tasks/check/stale.js';
import { buildProject } from '../../src/tasks/publish/build.js';
import { buildInMemory } from '../../src/tasks/publish/publish.js';

/**
 * In-memory projects use this empty folder as their root, because a root must exist on disk. Nothing is read
 * from it or written to it.
 */
const root = path.join(fs.realpathSync(tmpdir()), 'orgweave-empty');
fs.mkdirSync(root, { recursive: true });

function storeOf(files) {
  const list = (folder) => [...files.keys()].filter((file) => file.startsWith(folder + path.sep));
  return {
    realPath: (file) => file,
    kind: (file) => (files.has(file) ? 'file' : file === root || list(file).length > 0 ? 'folder' : 'missing'),
    read: (file) => files.get(file),
    list,
    tracked: list,
    isIgnored: () => false,
    attributesIn: () => undefined,
  };
}

class MemoryProject {
  files = new Map();
  /** The commits are stored oldest first, and a commit's id is its index in this array. */
  commits = [];
  /** The branch lists the ids of `HEAD` and its ancestors, newest first. */
  branch = [];
  built = new Map();
  log = [];

  read = (name) => this.files.get(path.join(root, name))?.toString();

  /** Write the given files. A file whose content is `null` is deleted. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      if (content === null) this.files.delete(path.join(root, name));
      else this.files.set(path.join(root, name), Buffer.from(content));
    }
    return this;
  }

  edit(name, from, to) {
    expect(this.read(name)).toContain(from);
    return this.write({ [name]: this.read(name).replace(from, () => to) });
  }

  /** Commit the named files, or all files if no names are given. */
  commit(...names) {
    const head = this.commits[this.branch[0]] ?? new Map();
    const chosen = names.map((name) => [path.join(root, name), this.files.get(path.join(root, name))]);
    this.branch.unshift(String(this.commits.length));
    this.commits.push(new Map(names.length > 0 ? [...head, ...chosen] : this.files));
    return this;
  }

  /**
   * Move the branch back by `back` commits, like `git reset --hard`. `search` can still find the dropped
   * commits, as git can through the reflog.
   */
  reset(back = 0) {
    this.branch.splice(0, back);
    this.files = new Map(this.commits[this.branch[0]]);
    return this;
  }

  historyOf = ({ files }) => {
    const idOf = (name) => (name.startsWith('HEAD') ? this.branch[Number(name.slice(5))] : name);
    const opened = new Map();
    return {
      parents: () => ['HEAD'],
      has: (name) => idOf(name) in this.commits,
      open: (name) => {
        const commit = idOf(name);
        if (commit !== undefined && !opened.has(name))
          opened.set(name, {
            when: `at ${name}`,
            commit,
            files: files.withStore(storeOf(this.commits[commit])),
          });
        return opened.get(name);
      },
      search: (search) => this.search(search),
      index: () => storeOf(this.commits[this.branch[0]] ?? new Map()),
      workTree: () => storeOf(this.files),
      areAsBuilt: (outputs) => outputs.every((file) => this.built.get(file) === this.files.get(file)),
      readLog: () => structuredClone(this.log),
      writeLog: (entries) => {
        this.log = entries;
      },
    };
  };

  search({ revisionRange, files, maxCount }) {
    const [from, to] = revisionRange?.split('..') ?? [];
    const at = this.branch.indexOf(from);
    const all = Object.keys(this.commits).reverse();
    const ids = revisionRange ? (to ? this.branch.slice(0, at) : this.branch.slice(at)) : all;
    const changes = (id) =>
      files.some((file) => `${this.commits[id].get(file)}` !== `${this.commits[id - 1]?.get(file)}`);
    return ids.filter(changes).slice(0, maxCount);
  }

  run(options, nothing, work) {
    const all = { cwd: root, ...options };
    return runCollectingDiagnostics(all, nothing, (report) =>
      work(new Project(all, report, () => storeOf(this.files))),
    );
  }

  save = (writes) => {
    for (const { path: file, bytes } of writes) this.files.set(file, bytes);
  };

  /** Run a build without writing any file, and return its outputs and diagnostics. */
  preview = (options) =>
    this.run(options, { outputs: [] }, (project) => buildProject(project, { ...options, write: false }));

  /** Build the project, save the outputs in memory, and return the diagnostics. */
  async build(options = {}) {
    const { diagnostics } = await this.run(options, {}, async (project) => {
      const publication = await buildInMemory(project, project.requireDocuments(), options);
      const writeLog = await checkDriftBeforeBuild(project, publication, options, this.historyOf);
      if (project.report.failed) return {};
      this.save(publication.products);
      for (const { path: file, bytes } of publication.products) this.built.set(file, bytes);
      writeLog();
      return {};
    });
    return diagnostics;
  }

  async diagnostics(options = {}) {
    const { diagnostics } = await this.run(options, {}, async (project) => {
      const { products } = await diagnoseProject(project, options, this.historyOf);
      for (const product of products) checkOutputIsFresh(project, product, 'build');
      return {};
    });
    return diagnostics;
  }

  codes = async (options) => (await this.diagnostics(options)).map(({ code }) => code);

  /** Fix the directives and rebuild, like `check --fix`. Return the lines that were changed. */
  async fix(options = {}) {
    const { fixes, hasDrift } = await this.run(options, { fixes: [], hasDrift: true }, (project) =>
      fixDirectives(project, options, this.historyOf, this.save),
    );
    if (!hasDrift) await this.build(options);
    return fixes;
  }
}

export const inMemory = (files = {}) => new MemoryProject().write(files);

/** Create an in-memory project with a single commit, which includes the built outputs. */
export async function builtAndCommitted(files) {
  const project = inMemory(files);
  expect(await project.build()).toEqual([]);
  return project.commit();
}
