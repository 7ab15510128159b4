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
}

type Traits = Omit<Language, 'name'>;

const lineComments = (lineComment: string, more?: Traits): Traits => ({
  comment: { open: `${lineComment} `, close: '' },
  lineComment,
  ...more,
});
const blockComments = (open: string, close: string): Traits => ({
  comment: { open: `${open} `, close: ` ${close}` },
  blockComment: [open, close],
});
const lisp = (dialect: LispDialect): Traits => ({ ...lineComments(';;'), lineComment: ';', lisp: dialect });

/** Traits, then the languages that have them: a name, other names after `=`, file endings and names after `:`. */
const families: [Traits, string][] = [
  [lisp('emacs'), 'emacs-lisp=elisp:el,eld,.emacs,_emacs,.spacemacs,.gnus'],
  [lisp('common'), 'lisp=common-lisp:lisp,cl,asd scheme:scm,ss racket:rkt'],
  [lisp('clojure'), 'clojure=clojurescript:clj,cljs,cljc,edn fennel:fnl'],
  [
    lineComments('#'),
    'sh=shell:sh,.profile,.xinitrc bash:bash,.bashrc,.bash_profile zsh:zsh,.zshrc,.zshenv fish:fish',
  ],
  [
    lineComments('#'),
    'python:py ruby:rb perl:pl,pm R=r:r julia:jl elixir:ex,exs nix:nix awk:awk powershell:ps1',
  ],
  [
    lineComments('#'),
    'yaml:yaml,yml toml=conf-toml:toml conf=conf-unix,conf-space:conf,cfg,.gitignore,.gitconfig',
  ],
  [lineComments('#'), 'makefile=make:mk,makefile,gnumakefile dockerfile:dockerfile cmake:cmake org:org'],
  [
    lineComments('//', { blockComment: ['/*', '*/'] }),
    'js=javascript:js,mjs,cjs,jsx typescript=ts:ts,mts,cts,tsx',
  ],
  [
    lineComments('//', { blockComment: ['/*', '*/'] }),
    'cpp=C++:cpp,cc,cxx,hpp java:java rust:rs go:go csharp:cs',
  ],
  [
    lineComments('//', { blockComment: ['/*', '*/'] }),
    'kotlin:kt swift:swift scala:scala php:php zig:zig scss:scss',
  ],
  [{ ...blockComments('/*', '*/'), lineComment: '//' }, 'c=C:c,h'],
  [blockComments('/*', '*/'), 'css:css'],
  [blockComments('<!--', '-->'), 'html:html,htm xml=nxml:xml,svg markdown=md:md'],
  [blockComments('(*', '*)'), 'ocaml:ml'],
  [lineComments('--', { blockComment: ['--[[', ']]'] }), 'lua:lua'],
  [lineComments('--', { blockComment: ['{-', '-}'] }), 'haskell:hs'],
  [lineComments('--', { blockComment: ['/*', '*/'] }), 'sql=sqlite:sql'],
  [lineComments('!'), 'conf-xdefaults:.xresources,.xdefaults,.xmodmap'],
  [lineComments('%%', { lineComment: '%' }), 'latex=tex:tex,sty erlang:erl'],
  [lineComments(';'), 'ini=conf-windows:ini'],
  [lineComments('"'), 'vim=vimrc:vim,.vimrc'],
  [{}, 'json:json text:txt'],
];

const byName = new Map<string, Language>();
const byEnding = new Map<string, Language>();
for (const [traits, members] of families) {
  for (const member of members.split(' ')) {
    const [names = [], endings = []] = member.split(':').map((part) => part.split(/[=,]/));
    const language = { name: names[0] ?? '', ...traits };
    for (const name of names) byName.set(name, language);
    for (const ending of endings) byEnding.set(ending, language);
  }
}

export function languageNamed(name: string): Language {
  return byName.get(name) ?? { name };
}

export function languageOf(file: { path: string; lines: readonly string[] }): Language {
  const ending = path.extname(file.path).slice(1).toLowerCase();
  const known = byEnding.get(ending) ?? byEnding.get(path.basename(file.path).toLowerCase());
  if (known) return known;
  const first = file.lines[0]?.slice(0, 200) ?? '';
  const declared = /^#!.*?\/(?:env +)?([a-z]+)[\d.]*(?: |$)|-\*- *(?:mode: *)?([\w+-]+) *(?:;|-\*-)/.exec(
    first,
  );
  return languageNamed(declared?.[1] ?? declared?.[2] ?? (ending || 'text'));
}
