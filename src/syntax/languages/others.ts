// This module lists the languages that have no parser, and are known mainly by their comment syntax. Comment
// syntax is enough to support markers and `:prose`.
import {
  blockCommentSyntax,
  dashCommentSyntax,
  hashCommentSyntax,
  lineCommentSyntax,
  slashCommentSyntax,
  slashStarCommentSyntax,
} from '../code/comments.js';
import type { Language } from '../code/language.js';
import type { SyntaxRulesWithoutParser } from '../code/readers/fallback.js';
import { createFallbackReader } from '../code/readers/fallback.js';

type LanguageRow = Omit<Language, 'reader'> & SyntaxRulesWithoutParser;

const percent = { ...lineCommentSyntax('%%'), lineComment: '%' };
const markup = blockCommentSyntax('<!--', '-->');

const hereDocument = String.raw`(?<!<)<<[-~]?["']?(?<word>[A-Za-z_]\w*)[^]*?^[ \t]*\k<word>$`;
const tag = '<[A-Za-z][^<>]*>|^```[^]*?^```';
const verbatim = String.raw`\\begin\{(?<word>[vV]erbatim|lstlisting|minted)\}[^]*?\\end\{\k<word>\}`;

// biome-ignore format: Each language stays on one line, so that the list reads as a table.
const rows: LanguageRow[] = [
  { name: 'perl', files: ['.pl', '.pm'], ...hashCommentSyntax, uncertainEndings: ['.pl'], longString: hereDocument },
  { name: 'R', aliases: ['r'], files: ['.r'], ...hashCommentSyntax },
  { name: 'julia', files: ['.jl'], ...hashCommentSyntax },
  { name: 'elixir', files: ['.ex', '.exs'], ...hashCommentSyntax },
  { name: 'awk', files: ['.awk'], ...hashCommentSyntax },
  { name: 'powershell', files: ['.ps1', '.psm1'], ...hashCommentSyntax },
  { name: 'conf', aliases: ['conf-unix', 'conf-space'], files: ['.conf', '.cfg', '.gitignore', '.gitconfig'], ...hashCommentSyntax, uncertainEndings: ['.conf', '.cfg'], hasSettings: true, shikiName: 'ini' },
  { name: 'nu', aliases: ['nushell'], files: ['.nu'], ...hashCommentSyntax },
  { name: 'kdl', files: ['.kdl'], ...slashCommentSyntax },
  { name: 'makefile', aliases: ['make'], files: ['.mk', 'makefile', 'gnumakefile', '.makefile'], ...hashCommentSyntax, longString: String.raw`^(?:\w+ )?define [^]*?^endef` },
  { name: 'dockerfile', files: ['dockerfile', '.dockerfile'], ...hashCommentSyntax, longString: hereDocument },
  { name: 'cmake', files: ['.cmake'], ...hashCommentSyntax },
  { name: 'org', files: ['.org'], ...hashCommentSyntax, uncertainEndings: ['.org'], isText: true },
  { name: 'cpp', aliases: ['C++'], files: ['.cpp', '.cc', '.cxx', '.hpp'], ...slashCommentSyntax },
  { name: 'csharp', files: ['.cs'], ...slashCommentSyntax },
  { name: 'kotlin', files: ['.kt'], ...slashCommentSyntax },
  { name: 'swift', files: ['.swift'], ...slashCommentSyntax },
  { name: 'scala', files: ['.scala'], ...slashCommentSyntax },
  { name: 'php', files: ['.php'], ...slashCommentSyntax, uncertainEndings: ['.php'], longString: hereDocument },
  { name: 'zig', files: ['.zig'], ...slashCommentSyntax },
  { name: 'scss', files: ['.scss'], ...slashCommentSyntax },
  { name: 'css', files: ['.css'], ...slashStarCommentSyntax },
  { name: 'html', files: ['.html', '.htm'], ...markup, uncertainEndings: ['.html', '.htm'], longString: tag },
  { name: 'xml', aliases: ['nxml'], files: ['.xml', '.svg'], ...markup, uncertainEndings: ['.xml', '.svg'], longString: tag },
  { name: 'markdown', aliases: ['md'], files: ['.md', '.markdown'], ...markup, uncertainEndings: ['.md', '.markdown'], longString: tag, isText: true },
  { name: 'ocaml', files: ['.ml'], ...blockCommentSyntax('(*', '*)') },
  { name: 'haskell', files: ['.hs'], ...dashCommentSyntax, blockComment: ['{-', '-}'] },
  { name: 'sql', aliases: ['sqlite'], files: ['.sql', '.psqlrc', '.sqliterc'], ...dashCommentSyntax, blockComment: ['/*', '*/'] },
  { name: 'conf-xdefaults', files: ['.xresources', '.xdefaults', '.xmodmap'], ...lineCommentSyntax('!'), hasSettings: true },
  { name: 'latex', aliases: ['tex'], files: ['.tex', '.sty'], ...percent, longString: verbatim, isText: true },
  { name: 'erlang', files: ['.erl'], ...percent },
  { name: 'ini', aliases: ['conf-windows'], files: ['.ini'], ...lineCommentSyntax(';'), uncertainEndings: ['.ini'], hasSettings: true },
  { name: 'text', files: ['.txt'] },
];

export const languagesWithoutParser: Language[] = rows.map((row) => ({
  ...row,
  reader: createFallbackReader(row),
}));
