// This module lists the languages that have no parser, and are known mainly by their comment syntax. Comment
// syntax is enough to support markers and `:prose`.
import { after, between, dashes, hash, slashes, slashStar } from '../code/comments.js';
import type { Language } from '../code/language.js';
import type { Habits } from '../code/readers/fallback.js';
import { fallbackReader } from '../code/readers/fallback.js';

type LanguageRow = Omit<Language, 'reader'> & Habits;

const percent = { ...after('%%'), lineComment: '%' };
const markup = between('<!--', '-->');

const hereDocument = String.raw`(?<!<)<<[-~]?["']?(?<word>[A-Za-z_]\w*)[^]*?^[ \t]*\k<word>$`;
const tag = '<[A-Za-z][^<>]*>|^```[^]*?^```';
const verbatim = String.raw`\\begin\{(?<word>[vV]erbatim|lstlisting|minted)\}[^]*?\\end\{\k<word>\}`;

// biome-ignore format: Each language stays on one line, so that the list reads as a table.
const rows: LanguageRow[] = [
  { name: 'perl', files: ['.pl', '.pm'], ...hash, uncertainEndings: ['.pl'], longString: hereDocument },
  { name: 'R', aliases: ['r'], files: ['.r'], ...hash },
  { name: 'julia', files: ['.jl'], ...hash },
  { name: 'elixir', files: ['.ex', '.exs'], ...hash },
  { name: 'awk', files: ['.awk'], ...hash },
  { name: 'powershell', files: ['.ps1', '.psm1'], ...hash },
  { name: 'conf', aliases: ['conf-unix', 'conf-space'], files: ['.conf', '.cfg', '.gitignore', '.gitconfig'], ...hash, uncertainEndings: ['.conf', '.cfg'], hasSettings: true, shikiName: 'ini' },
  { name: 'nu', aliases: ['nushell'], files: ['.nu'], ...hash },
  { name: 'kdl', files: ['.kdl'], ...slashes },
  { name: 'makefile', aliases: ['make'], files: ['.mk', 'makefile', 'gnumakefile', '.makefile'], ...hash, longString: String.raw`^(?:\w+ )?define [^]*?^endef` },
  { name: 'dockerfile', files: ['dockerfile', '.dockerfile'], ...hash, longString: hereDocument },
  { name: 'cmake', files: ['.cmake'], ...hash },
  { name: 'org', files: ['.org'], ...hash, uncertainEndings: ['.org'], isText: true },
  { name: 'cpp', aliases: ['C++'], files: ['.cpp', '.cc', '.cxx', '.hpp'], ...slashes },
  { name: 'csharp', files: ['.cs'], ...slashes },
  { name: 'kotlin', files: ['.kt'], ...slashes },
  { name: 'swift', files: ['.swift'], ...slashes },
  { name: 'scala', files: ['.scala'], ...slashes },
  { name: 'php', files: ['.php'], ...slashes, uncertainEndings: ['.php'], longString: hereDocument },
  { name: 'zig', files: ['.zig'], ...slashes },
  { name: 'scss', files: ['.scss'], ...slashes },
  { name: 'css', files: ['.css'], ...slashStar },
  { name: 'html', files: ['.html', '.htm'], ...markup, uncertainEndings: ['.html', '.htm'], longString: tag },
  { name: 'xml', aliases: ['nxml'], files: ['.xml', '.svg'], ...markup, uncertainEndings: ['.xml', '.svg'], longString: tag },
  { name: 'markdown', aliases: ['md'], files: ['.md', '.markdown'], ...markup, uncertainEndings: ['.md', '.markdown'], longString: tag, isText: true },
  { name: 'ocaml', files: ['.ml'], ...between('(*', '*)') },
  { name: 'haskell', files: ['.hs'], ...dashes, blockComment: ['{-', '-}'] },
  { name: 'sql', aliases: ['sqlite'], files: ['.sql', '.psqlrc', '.sqliterc'], ...dashes, blockComment: ['/*', '*/'] },
  { name: 'conf-xdefaults', files: ['.xresources', '.xdefaults', '.xmodmap'], ...after('!'), hasSettings: true },
  { name: 'latex', aliases: ['tex'], files: ['.tex', '.sty'], ...percent, longString: verbatim, isText: true },
  { name: 'erlang', files: ['.erl'], ...percent },
  { name: 'ini', aliases: ['conf-windows'], files: ['.ini'], ...after(';'), uncertainEndings: ['.ini'], hasSettings: true },
  { name: 'text', files: ['.txt'] },
];

export const otherLanguages: Language[] = rows.map((row) => ({ ...row, reader: fallbackReader(row) }));
