// This module computes the files that `org-babel-tangle` would write, without writing anything.

import path from 'node:path';
import { type DiagnosticPlace, diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Failure, type Report, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { encodeLosslessly } from '../../base/files/encoding.js';
import type { Files } from '../../base/files/files.js';
import { resolveRelativeToFile, withExtension } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import {
  coderefLabelPattern,
  hasBlockSwitch,
  type OrgSrcBlock,
  orgSrcBlocksIn,
  unescapedBodyOf,
} from '../../syntax/babel/blocks.js';
import type { HeaderArgument } from '../../syntax/babel/header-arguments.js';
import { NowebExpander } from '../../syntax/babel/noweb.js';
import { dedentLikeOrg } from '../../syntax/code/indentation.js';
import { isEmacsLisp } from '../../syntax/languages/emacs-lisp/org.js';
import { sectionAndAncestors } from '../../syntax/org/elements.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { type OrgSettings, readOrgSettings } from '../../syntax/org/settings.js';
import { type SourceBlockInDocument, tangleCommentsFor } from './comments.js';

/**
 * A `TangledBlock` is the text that one source block adds to a tangled file. `before` and `after` hold the
 * whole lines around its code, such as a shebang or the comments that `:comments` adds.
 */
export interface TangledBlock {
  block: OrgSrcBlock;
  before: string;
  code: string;
  after: string;
}

export interface TangledFile {
  /** The path has its symlinks resolved, and `Files.resolveInProject` has checked that it is allowed. */
  path: string;
  pieces: TangledBlock[];
  mode: number | undefined;
  place: DiagnosticPlace;
  mayMakeFolder: boolean;
}

/** An `UnsupportedTangleBlock` is a source block that Emacs would tangle but orgweave cannot. */
export interface UnsupportedTangleBlock {
  block: OrgSrcBlock;
  failure: Failure;
}

export interface TangledAndUnsupportedBlocks {
  /**
   * `targets` lists the files that the document tangles to. A block that could not be tangled is missing from
   * its file's text.
   */
  targets: TangledFile[];
  refusals: UnsupportedTangleBlock[];
  /** This lists all the document's source blocks that name a language, whether or not they are tangled. */
  blocks: OrgSrcBlock[];
  settings: OrgSettings;
  /**
   * `isLoaded` is true if the document is treated as loaded by `org-babel-load-file`. That function tangles
   * Emacs Lisp blocks even if they have no `:tangle`.
   */
  isLoaded: boolean;
}

interface SurveyOptions {
  checkedOnly?: boolean;
  isLoaded?: boolean;
}

export const tangledTextOf = ({ pieces }: TangledFile): string =>
  pieces.map(({ before, code, after }) => `${before}${code}\n${after}`).join('');

/** Encode a tangled file in the encoding that its own `coding:` line asks for, as Emacs does. */
export const tangledBytesOf = (file: TangledFile): Buffer =>
  encodeLosslessly(tangledTextOf(file), file.path, path.basename(file.path));

const tanglingArguments = [
  'tangle',
  'noweb',
  'noweb-ref',
  'noweb-sep',
  'padline',
  'mkdirp',
  'shebang',
  'comments',
  'prologue',
  'epilogue',
];

/**
 * These file extensions match `org-babel-tangle-lang-exts` with each language's support loaded. Any other
 * language uses its name as the extension.
 */
const extensions = new Map(
  Object.entries({
    'emacs-lisp': 'el',
    elisp: 'el',
    python: 'py',
    ruby: 'rb',
    perl: 'pl',
    'C++': 'cpp',
    haskell: 'hs',
    clojure: 'clj',
    latex: 'tex',
    ocaml: 'ml',
    julia: 'jl',
  }),
);

/**
 * Return the path that a `:tangle` value refers to. The value `yes` means the document's path with the
 * language's extension.
 */
export function resolveTangleTarget(value: string, language: string, document: string): string {
  return value === 'yes'
    ? withExtension(document, extensions.get(language) ?? language)
    : resolveRelativeToFile(document, value);
}

function needsEvaluationFailure({ name, value, line }: HeaderArgument): Failure {
  const message = `:${name} ${value} needs Lisp to be evaluated, which orgweave never does`;
  return new Failure('needs-evaluation', message, {
    place: diagnosticPlaceInLine(line),
    hint: 'write the value out',
  });
}

function parseTangleMode(argument: HeaderArgument): number {
  const { value, isLisp, line } = argument;
  // Lisp in a header argument is normally refused. Accept `(identity #o755)` anyway, because that is how the
  // Org manual writes a file mode.
  const octal = /^(?:\(identity\s+#o([0-7]{3,4})\s*\)|#?o([0-7]{3,4}))$/.exec(value);
  if (octal) return Number.parseInt(octal[1] ?? octal[2] ?? '', 8) & 0o777;
  if (/^(?:[r-][w-][x-]){3}$/.test(value)) {
    return Number.parseInt(value.replace(/\w/g, '1').replaceAll('-', '0'), 2);
  }
  if (/^\d+$/.test(value) && Number(value) <= 0o777) return Number(value);
  throw isLisp
    ? needsEvaluationFailure(argument)
    : new Failure('bad-header', `:tangle-mode ${value} is not a mode such as o755`, {
        place: diagnosticPlaceInLine(line),
      });
}

function tangledCodeOf(block: OrgSrcBlock, noweb: NowebExpander): string {
  const { arguments: given, language, switches } = block;
  const expands = !given.has('no-expand');
  const variable = given.get('var');
  if (variable && expands) throw needsEvaluationFailure(variable);
  const wraps = expands && !isEmacsLisp(language);
  const around = (name: string): string[] => {
    const text = wraps && given.get(name)?.value;
    return text ? [text] : [];
  };
  const code = [...around('prologue'), noweb.expand(block), ...around('epilogue')].join('\n');
  const unlabelled = hasBlockSwitch(switches, 'r') ? code.replace(coderefLabelPattern(switches), '') : code;
  return dedentLikeOrg(unlabelled).replace(/^[ \t\n\r]+|(?<![ \t\n\r])[ \t\n\r]+$/g, '');
}

class TanglePlan {
  readonly targets = new Map<string, TangledFile & { hasShebang: boolean }>();

  constructor(
    private readonly files: Files,
    private readonly noweb: NowebExpander,
  ) {}

  add(placed: SourceBlockInDocument): void {
    const { block } = placed;
    const value = (name: string): string | undefined => block.arguments.get(name)?.value;
    const name = value('tangle');
    if (!name || name === 'no') return;
    const lisp = tanglingArguments
      .map((each) => block.arguments.get(each))
      .find((argument) => argument?.isLisp);
    if (lisp) throw needsEvaluationFailure(lisp);

    const { line } = block.element;
    const written = resolveTangleTarget(name, block.language, line.file);
    const file = this.files.resolveInProject(written);
    const target = this.targets.get(file) ?? {
      path: file,
      pieces: [],
      mode: undefined,
      place: diagnosticPlaceInLine(line),
      hasShebang: false,
      mayMakeFolder: false,
    };
    const shebang = target.hasShebang ? undefined : value('shebang');
    const mode = block.arguments.get('tangle-mode');
    const comments = tangleCommentsFor(placed, written);
    const padding = target.pieces.length > 0 && value('padline') !== 'no' ? '\n' : '';
    target.pieces.push({
      block,
      before: padding + (shebang ? `${shebang}\n` : '') + comments.before,
      code: tangledCodeOf(block, this.noweb),
      after: comments.after,
    });
    // If several blocks set the file's permissions, the first block wins. Emacs applies them from last to
    // first.
    target.mode ??= mode ? parseTangleMode(mode) : shebang ? 0o755 : undefined;
    target.hasShebang ||= Boolean(shebang);
    target.mayMakeFolder ||= (value('mkdirp') ?? 'no') !== 'no';
    this.targets.set(file, target);
  }
}

function withDefaultTarget(block: OrgSrcBlock): OrgSrcBlock {
  if (!isEmacsLisp(block.language) || block.arguments.has('tangle')) return block;
  const argument = { name: 'tangle', value: 'yes', isLisp: false, line: block.element.line };
  return { ...block, arguments: new Map(block.arguments).set('tangle', argument) };
}

/**
 * Return the files that a document tangles to, and the blocks that cannot be tangled. Only the document's own
 * blocks count, not any that it includes or transcludes.
 */
export function analyseDocumentTangling(
  source: Source,
  files: Files,
  options: SurveyOptions,
  report: Report,
): TangledAndUnsupportedBlocks {
  const { checkedOnly = false, isLoaded = false } = options;
  const org = parsedOrgOf(source);
  const settings = readOrgSettings(org, files, report);
  const written = orgSrcBlocksIn(org, settings).filter(({ language }) => language);
  const blocks = isLoaded ? written.map(withDefaultTarget) : written;
  const isUnticked = ({ parents }: OrgSrcBlock): boolean => parents.some(({ item }) => item?.checkbox === ' ');
  const isEnabled = (block: OrgSrcBlock): boolean =>
    !settings.isCommented(block.section) && !(checkedOnly && isUnticked(block));
  const sexpTextOf = ({ element, switches }: OrgSrcBlock): string =>
    hasBlockSwitch(switches, 'i') ? unescapedBodyOf(element) : dedentLikeOrg(unescapedBodyOf(element));
  const plan = new TanglePlan(files, new NowebExpander(blocks.filter(isEnabled), 'tangle', sexpTextOf, report));
  const refusals: UnsupportedTangleBlock[] = [];
  let ordinal = 0;
  blocks.forEach((block, index) => {
    const previous = blocks[index - 1]?.section === block.section ? blocks[index - 1] : undefined;
    ordinal = previous ? ordinal + 1 : 1;
    if (!isEnabled(block) || sectionAndAncestors(block.section).some(({ tags }) => tags.includes('ARCHIVE')))
      return;
    try {
      runWithDefaultErrorLocation(diagnosticPlaceInLine(block.element.line), () =>
        plan.add({ block, org, settings, ordinal, previous }),
      );
    } catch (failure) {
      // A `limit-exceeded` failure stops the whole loop, because each remaining block could take just as long
      // to fail.
      if (!(failure instanceof Failure) || failure.problem.code === 'limit-exceeded') throw failure;
      refusals.push({ block, failure });
    }
  });
  for (const line of org.unclosedBlocks) {
    report.add(diagnosticPlaceInLine(line), {
      code: 'unclosed-block',
      message: 'this block is never closed, so it is not tangled',
    });
  }
  return { targets: [...plan.targets.values()], refusals, blocks, settings, isLoaded };
}

/**
 * Return the files that `org-babel-tangle` would write for a document. Report an error for each block that
 * cannot be tangled.
 */
export function planTangledFilesOfDocument(
  source: Source,
  files: Files,
  checkedOnly: boolean,
  report: Report,
): TangledFile[] {
  const { targets, refusals } = analyseDocumentTangling(source, files, { checkedOnly }, report);
  for (const { block, failure } of refusals)
    report.recordFailure(diagnosticPlaceInLine(block.element.line), failure);
  for (const { path: file, place, mayMakeFolder } of targets) {
    const folder = path.dirname(file);
    // Ask the store directly whether the folder exists. `Files` could refuse to look, because `--allow` may
    // cover a file but not its folder.
    if (mayMakeFolder || folder === files.root || files.store.kind(folder) !== 'missing') continue;
    report.add(place, {
      code: 'missing-file',
      message: `the folder ${files.name(folder)} does not exist`,
      hint: 'add :mkdirp yes',
    });
  }
  return targets;
}
