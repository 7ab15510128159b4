// This module applies git's ignore files without git, for folders that are not in a repository.

import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Ignore } from 'ignore';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { gitContextWithoutInheritedEnv } from '../git/repository.js';
import { globalIgnoreOrAttributesPath } from '../git/settings.js';
import { folderAndAncestors, relativePath } from './paths.js';
import { readTextOrEmpty } from './system.js';

const pathFromDriveRoot = (file: string): string => relativePath(path.parse(file).root, file);

/**
 * Read the patterns of an ignore file and rewrite them relative to the file-system root, so that the patterns
 * of all folders can share one list.
 */
function patternsOf(ignoreFile: string, folder: string): string[] {
  const prefix = path.posix.join('/', pathFromDriveRoot(folder).replace(/[\\*?[]/g, '\\$&'), '/');
  return readTextOrEmpty(ignoreFile)
    .replace(/^\ufeff/, '')
    .split(/\r?\n/)
    .filter((line) => line.trim() && !line.startsWith('#'))
    .map((line) => {
      const [, negation = '', pattern = ''] = /^(!?)(.*)$/s.exec(line) ?? [];
      const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
      return negation + prefix + (isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`);
    });
}

function matcherOf(patterns: readonly string[]): Ignore {
  // Load the `ignore` package on demand, because most folders are in a repository or have no ignore file.
  const ignore: typeof import('ignore') = createRequire(import.meta.url)('ignore');
  return ignore({ ignorecase: process.platform !== 'linux' }).add(patterns);
}

export class IgnoreRules {
  private readonly byFolder = new Map<string, { patterns: string[]; matcher: Ignore | undefined }>();

  constructor(private readonly root: string) {}

  /** Return true if the ignore rules match a file. The file must be under the project root. */
  ignores(file: string, isFolder: boolean): boolean {
    return (
      this.rulesIn(path.dirname(file)).matcher?.ignores(pathFromDriveRoot(file) + (isFolder ? '/' : '')) ??
      false
    );
  }

  private rulesIn(folder: string): { patterns: string[]; matcher: Ignore | undefined } {
    let rules = this.byFolder.get(folder);
    if (!rules) {
      const isTop = folder === this.root;
      const inherited = isTop ? undefined : this.rulesIn(path.dirname(folder));
      const own = isTop ? this.rootPatterns() : patternsOf(path.join(folder, '.gitignore'), folder);
      const patterns = [...(inherited?.patterns ?? []), ...own];
      rules = { patterns, matcher: own.length > 0 ? matcherOf(patterns) : inherited?.matcher };
      this.byFolder.set(folder, rules);
    }
    return rules;
  }

  /**
   * Return the ignore patterns that apply at the project root.
   *
   * Some users ignore everything with `*`, and then add files with `git add -f`. Without git, those files would
   * all look ignored. So drop a catch-all pattern such as `*` if every visible file in the root is ignored.
   */
  private rootPatterns(): string[] {
    const { root } = this;
    const patterns = [
      ...patternsOf(globalIgnoreOrAttributesPath(gitContextWithoutInheritedEnv(root), 'ignore'), root),
      ...[...folderAndAncestors(root)]
        .reverse()
        .flatMap((each) => patternsOf(path.join(each, '.gitignore'), each)),
    ];
    if (patterns.length === 0) return patterns;
    const isIgnoredBy = (matcher: Ignore, name: string): boolean =>
      matcher.ignores(pathFromDriveRoot(path.join(root, name)));
    const all = matcherOf(patterns);
    const entries = undefinedOnExpectedError(() => readdirSync(root, { withFileTypes: true })) ?? [];
    const visible = entries.filter((entry) => !entry.name.startsWith('.') && !entry.isDirectory());
    if (visible.some(({ name }) => !isIgnoredBy(all, name))) return patterns;
    return patterns.filter((pattern) => !isIgnoredBy(matcherOf([pattern]), 'any name at all'));
  }
}
