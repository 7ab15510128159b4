// What a file's name or first line says of its language, and how that language writes comments.
import path from 'node:path';

export type LispDialect = 'emacs' | 'common' | 'clojure';

export interface Language {
  /** As a source block names it. */
  name: string;
  /** How Emacs starts and ends a comment on a line of its own. */
  comment?: { open: string; close: string };
  /** What starts a comment that runs to the end of the line. */
  lineComment?: string;
  blockComment?: [string, string];
  lisp?: LispDialect;
  /** Its row in `grammar/grammars.ts`. */
  grammar?: string;
}

type Syntax = Omit<Language, 'name'>;

interface Row extends Language {
  aliases?: string[];
  /** Endings and whole names, in lower case. */
  files: string[];
}

const after = (mark: string): Syntax => ({ comment: { open: `${mark} `, close: '' }, lineComment: mark });
const between = (open: string, close: string): Syntax => ({
  comment: { open: `${open} `, close: ` ${close}` },
  blockComment: [open, close],
});

const semicolons: Syntax = { ...after(';;'), lineComment: ';' };
const emacsLisp: Syntax = { ...semicolons, lisp: 'emacs' };
const commonLisp: Syntax = { ...semicolons, lisp: 'common' };
const clojure: Syntax = { ...semicolons, lisp: 'clojure' };
const hash = after('#');
const shell: Syntax = { ...hash, grammar: 'bash' };
const dashes = after('--');
const percent: Syntax = { ...after('%%'), lineComment: '%' };
const slashes: Syntax = { ...after('//'), blockComment: ['/*', '*/'] };
const slashStar = between('/*', '*/');
const markup = between('<!--', '-->');

// biome-ignore format: one row a language
const languages: Row[] = [
  { name: 'emacs-lisp', aliases: ['elisp'], files: ['.el', '.eld', '.emacs', '_emacs', '.spacemacs', '.gnus'], ...emacsLisp },
  { name: 'lisp', aliases: ['common-lisp'], files: ['.lisp', '.cl', '.asd'], ...commonLisp },
  { name: 'scheme', files: ['.scm', '.ss'], ...commonLisp },
  { name: 'racket', files: ['.rkt'], ...commonLisp },
  { name: 'clojure', aliases: ['clojurescript'], files: ['.clj', '.cljs', '.cljc', '.edn'], ...clojure },
  { name: 'fennel', files: ['.fnl'], ...clojure },
  { name: 'sh', aliases: ['shell', 'dash', 'ksh'], files: ['.sh', '.profile', '.xinitrc', '.xprofile', '.xsession', '.aliases', '.functions', '.exports'], ...shell },
  { name: 'bash', files: ['.bash', '.bashrc', '.bash_profile', '.bash_aliases', '.bash_login', '.bash_logout', 'bashrc', 'bash_profile'], ...shell },
  { name: 'zsh', files: ['.zsh', '.zshrc', '.zshenv', '.zprofile', '.zlogin', '.zlogout', 'zshrc', 'zshenv', 'zprofile'], ...shell },
  { name: 'fish', files: ['.fish'], ...hash, grammar: 'fish' },
  { name: 'python', files: ['.py'], ...hash, grammar: 'python' },
  { name: 'ruby', files: ['.rb'], ...hash, grammar: 'ruby' },
  { name: 'perl', files: ['.pl', '.pm'], ...hash },
  { name: 'R', aliases: ['r'], files: ['.r'], ...hash },
  { name: 'julia', files: ['.jl'], ...hash },
  { name: 'elixir', files: ['.ex', '.exs'], ...hash },
  { name: 'nix', files: ['.nix'], ...hash, blockComment: ['/*', '*/'], grammar: 'nix' },
  { name: 'awk', files: ['.awk'], ...hash },
  { name: 'powershell', files: ['.ps1'], ...hash },
  { name: 'yaml', files: ['.yaml', '.yml'], ...hash, grammar: 'yaml' },
  { name: 'toml', aliases: ['conf-toml'], files: ['.toml'], ...hash, grammar: 'toml' },
  { name: 'conf', aliases: ['conf-unix', 'conf-space'], files: ['.conf', '.cfg', '.gitignore', '.gitconfig'], ...hash },
  { name: 'makefile', aliases: ['make'], files: ['.mk', 'makefile', 'gnumakefile', '.makefile'], ...hash },
  { name: 'dockerfile', files: ['dockerfile', '.dockerfile'], ...hash },
  { name: 'cmake', files: ['.cmake'], ...hash },
  { name: 'org', files: ['.org'], ...hash },
  { name: 'js', aliases: ['javascript'], files: ['.js', '.mjs', '.cjs', '.jsx'], ...slashes, grammar: 'javascript' },
  { name: 'typescript', aliases: ['ts'], files: ['.ts', '.mts', '.cts', '.tsx'], ...slashes, grammar: 'typescript' },
  { name: 'cpp', aliases: ['C++'], files: ['.cpp', '.cc', '.cxx', '.hpp'], ...slashes },
  { name: 'java', files: ['.java'], ...slashes },
  { name: 'rust', files: ['.rs'], ...slashes, grammar: 'rust' },
  { name: 'go', files: ['.go'], ...slashes, grammar: 'go' },
  { name: 'csharp', files: ['.cs'], ...slashes },
  { name: 'kotlin', files: ['.kt'], ...slashes },
  { name: 'swift', files: ['.swift'], ...slashes },
  { name: 'scala', files: ['.scala'], ...slashes },
  { name: 'php', files: ['.php'], ...slashes },
  { name: 'zig', files: ['.zig'], ...slashes },
  { name: 'scss', files: ['.scss'], ...slashes },
  { name: 'c', aliases: ['C'], files: ['.c', '.h'], ...slashStar, lineComment: '//' },
  { name: 'css', files: ['.css'], ...slashStar },
  { name: 'html', files: ['.html', '.htm'], ...markup },
  { name: 'xml', aliases: ['nxml'], files: ['.xml', '.svg'], ...markup },
  { name: 'markdown', aliases: ['md'], files: ['.md', '.markdown'], ...markup },
  { name: 'ocaml', files: ['.ml'], ...between('(*', '*)') },
  { name: 'lua', files: ['.lua'], ...dashes, blockComment: ['--[[', ']]'], grammar: 'lua' },
  { name: 'haskell', files: ['.hs'], ...dashes, blockComment: ['{-', '-}'] },
  { name: 'sql', aliases: ['sqlite'], files: ['.sql'], ...dashes, blockComment: ['/*', '*/'] },
  { name: 'conf-xdefaults', files: ['.xresources', '.xdefaults', '.xmodmap'], ...after('!') },
  { name: 'latex', aliases: ['tex'], files: ['.tex', '.sty'], ...percent },
  { name: 'erlang', files: ['.erl'], ...percent },
  { name: 'ini', aliases: ['conf-windows'], files: ['.ini'], ...after(';') },
  { name: 'vim', aliases: ['vimrc'], files: ['.vim', '.vimrc', '.gvimrc', '_vimrc', 'vimrc'], ...after('"') },
  { name: 'json', files: ['.json'], grammar: 'json' },
  { name: 'jsonc', files: ['.jsonc'], ...slashes, grammar: 'json' },
  { name: 'text', files: ['.txt'] },
];

/** Files of these kinds differ in their comments, or take one only in some places. */
const uncertainEnding = /^\.(?:conf|cfg|ini|cl|pl|php|[jt]sx|html?|xml|svg|md|markdown|org)$/;

const byName = new Map(
  languages.flatMap((row) => [row.name, ...(row.aliases ?? [])].map((name) => [name, row])),
);
const byFile = new Map(languages.flatMap((row) => row.files.map((file) => [file, row])));

interface File {
  path: string;
  lines: readonly string[];
  language?: string;
}

const endingOf = (file: File): string => path.extname(file.path).toLowerCase();

const impliedByName = (file: File): Language | undefined =>
  byFile.get(endingOf(file)) ??
  byFile.get(
    path
      .basename(file.path)
      .toLowerCase()
      .replace(/^\.(zsh|bash|vim)(?:rc)?[._-].*/, '.$1'),
  );

/** The interpreter of a `#!` line, or the mode between `-*-` marks. */
function declaredName({ lines }: File): string | undefined {
  const first = lines[0]?.slice(0, 200) ?? '';
  const interpreter = /^#!.*?\/(?:env +)?([a-z]+)[\d.]*(?: |$)/.exec(first)?.[1];
  return interpreter ?? /-\*- *(?:mode: *)?([\w+-]+) *(?:;|-\*-)/.exec(first)?.[1];
}

export function languageNamed(name: string): Language {
  return byName.get(name) ?? { name };
}

export const isShellLanguage = ({ name }: Language): boolean => /^(?:ba|z|fi)?sh$/.test(name);

export const isKnownLanguage = ({ name }: Language): boolean => byName.has(name) && name !== 'text';

export function languageOf(file: File): Language {
  if (file.language !== undefined) return languageNamed(file.language);
  return impliedByName(file) ?? languageNamed(declaredName(file) ?? (endingOf(file).slice(1) || 'text'));
}

/** How to write a comment into a file, where its name or its first line leaves no doubt. */
export function certainComment(file: File): Language['comment'] {
  const implied = impliedByName(file);
  if (implied && !uncertainEnding.test(endingOf(file))) return implied.comment;
  return languageNamed(declaredName(file) ?? '').comment;
}
