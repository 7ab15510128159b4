// This module reads what a directive showed in a Markdown document that is its own output. The text is in the
// block right below the directive.

import { memoize } from '../../../base/collections/memoized.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Files } from '../../../base/files/files.js';
import { copySourceWithNewText, type Source } from '../../../base/files/source.js';
import type { Directive } from '../../../syntax/directive/directive.js';
import {
  directiveBlocksIn,
  directiveTextInComment,
  trimmedBlockContent,
} from '../../../syntax/markdown/blocks.js';
import { readSourceIfPresent } from '../base.js';
import {
  type DirectiveOutputExtractor,
  directiveShowsCode,
  resolveConflictsAsTheirs,
} from './output-reader.js';

const fenced = /^(`{3,}|~{3,}).*\n([\s\S]*?)\n\1$/m;

export class MarkdownBlockOutputExtractor implements DirectiveOutputExtractor {
  readonly file: string;

  constructor(
    private readonly source: Source,
    readonly fresh: string | undefined,
  ) {
    this.file = source.path;
  }

  savedIn(files: Files): string | undefined {
    return undefinedOnExpectedError(() => readSourceIfPresent(files, this.file), ignoreAnyFailure)?.text;
  }

  filesIn(files: Files): string[] {
    return this.savedIn(files) === undefined ? [] : [this.file];
  }

  shownBy(directive: Directive, output: string | undefined): string | undefined {
    const text = output === undefined ? undefined : this.byDirective(output).get(directive.line.text.trim());
    return directiveShowsCode(directive) ? fenced.exec(text ?? '')?.[2] : text;
  }

  private readonly byDirective = memoize((output) => {
    const version = copySourceWithNewText(this.source, resolveConflictsAsTheirs(output));
    const entries = (undefinedOnExpectedError(() => directiveBlocksIn(version).blocks) ?? []).map(
      (block): [string, string] => [
        directiveTextInComment(version.lines[block.begin - 1] ?? '').trim(),
        trimmedBlockContent(version, block),
      ],
    );
    return new Map(entries.filter(([, text]) => text));
  });
}
