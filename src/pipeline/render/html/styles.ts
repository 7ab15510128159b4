/** The page's whole style sheet: it loads nothing. */
export const styles = `
:root {
  color-scheme: light dark;
  --page: #fff; --text: #1f2330; --quiet: #5b6375; --line: #dfe2ea; --panel: #f6f7fa; --accent: #5b3fb5;
  --comment: #646c7c; --string: #17692f; --keyword: #a02a7c; --function: #1f55b8; --constant: #965000;
  --mono: ui-monospace, "SF Mono", "Cascadia Code", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #15171e; --text: #dfe2ea; --quiet: #9aa2b4; --line: #303544; --panel: #1c1f29; --accent: #b5a1fa;
    --comment: #929aad; --string: #8fd19e; --keyword: #f095d0; --function: #8ab8ff; --constant: #f0b870;
  }
}
* { box-sizing: border-box; }
[hidden], section.above > :not(h1, h2, h3, h4, h5, h6) { display: none !important; }
body {
  margin: 0 auto; padding: 1.5rem 1.1rem 4rem; max-width: 50rem; background: var(--page); color: var(--text);
  font: 1rem/1.65 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif; overflow-wrap: break-word;
}
h1, h2, h3, h4, h5, h6 { margin: 1.9em 0 .5em; line-height: 1.25; letter-spacing: -.01em; }
[id] { scroll-margin-top: 1.2rem; }
header h1 { margin: .4em 0 .3em; font-size: 2.3rem; }
[data-depth="1"] > :is(h1, h2) { padding-bottom: .3em; border-bottom: 1px solid var(--line); font-size: 1.55rem; }
.subtitle { margin: 0; font-size: 1.2rem; }
.subtitle, .byline, .caption, blockquote, footer { color: var(--quiet); }
.byline { margin: .3em 0; }
a { color: var(--accent); text-underline-offset: .18em; }
a.name { color: inherit; text-decoration: none; }
a.name:is(:hover, :focus-visible) { color: var(--accent); text-decoration: underline; }
pre [id] { scroll-margin-top: 5rem; }
pre :target { border-radius: .2em; outline: 2px solid var(--accent); outline-offset: 1px; }
img, video { max-width: 100%; }
img:not([height]), video { height: auto; }
img[height] { object-fit: contain; }
hr { margin: 2rem 0; border: 0; border-top: 1px solid var(--line); }
code, kbd { padding: .12em .35em; border-radius: .3em; background: var(--panel); font: .88em var(--mono); }
kbd { border: 1px solid var(--line); border-bottom-width: 2px; }
li > p, dd > p { margin: .5em 0; }
li:has(> input) { list-style: none; }
li > input { margin: 0 .3em 0 -1.4em; }
input.partly { outline: 2px dotted var(--quiet); }
dt { margin-top: .6em; font-weight: 600; }
dd { margin-left: 1.4em; }
blockquote, .alert { margin: 1em 0; padding: .05em 1em; border-left: 3px solid var(--tone, var(--line)); }
.alert { --tone: var(--function); border-radius: 0 .4rem .4rem 0; background: var(--panel); }
.alert.tip { --tone: var(--string); }
.alert.warning { --tone: var(--constant); }
.alert.important, .alert.caution { --tone: var(--keyword); }
.alert .label { margin-bottom: -.7em; color: var(--tone); font-weight: 600; }
.center { text-align: center; }
.caption { margin-top: -.4em; font-size: .92em; font-style: italic; }
.table, .math { margin: 1em 0; overflow-x: auto; }
table { border-collapse: collapse; }
th, td { padding: .35em .8em; border-bottom: 1px solid var(--line); vertical-align: top; }
th { border-bottom-width: 2px; }
@media screen {
  td:first-child a code { white-space: nowrap; }
  td:first-child > code { display: inline-block; width: max-content; max-width: 12rem; }
}
th:not([align]) { text-align: left; }
summary { cursor: pointer; }
main details { margin: 1em 0; }
footer { margin-top: 3rem; border-top: 1px solid var(--line); font-size: .92em; }
.todo { color: var(--keyword); }
.done { color: var(--string); }
.tag, .filter button {
  padding: .15em .7em; border: 1px solid var(--line); border-radius: 1em; background: var(--panel); color: var(--quiet);
  font: 500 .78rem/1.5 system-ui, sans-serif; letter-spacing: 0; vertical-align: middle; white-space: nowrap;
}

figure.code { position: relative; margin: 1em 0; border: 1px solid var(--line); border-radius: .5rem; background: var(--panel); }
figure.code figcaption { padding: .45rem 5rem .45rem .9rem; border-bottom: 1px solid var(--line); color: var(--quiet); font: .76rem/1.4 var(--mono); }
figure.code figcaption a { color: inherit; text-decoration: none; }
figure.code figcaption a:hover { text-decoration: underline; }
pre { margin: 0; padding: .8rem .9rem; overflow-x: auto; line-height: 1.5; }
pre code { padding: 0; background: none; font-size: .85rem; }
pre .comment { color: var(--comment); font-style: italic; }
pre .string { color: var(--string); }
pre .keyword { color: var(--keyword); }
pre .function { color: var(--function); }
pre .constant { color: var(--constant); }
.line::before { display: inline-block; min-width: 3ch; margin-right: 1.2em; color: var(--quiet); text-align: right; content: attr(data-line); }
.copy {
  position: absolute; top: .22rem; right: .4rem; padding: .2em .7em; border: 0; border-radius: .3rem;
  background: var(--panel); color: var(--quiet); font: .76rem/1.5 system-ui, sans-serif; cursor: pointer;
}
.copy:hover { color: var(--accent); }

nav { margin: 1rem 0; font-size: .9rem; }
nav > * { margin-bottom: 1rem; }
nav summary { color: var(--quiet); font-size: .78rem; font-weight: 600; letter-spacing: .06em; text-transform: uppercase; }
nav ul { margin: .3em 0; padding: 0; list-style: none; }
nav ul ul { margin: 0 0 0 .9em; }
nav a { display: block; padding: .18em .6em; border-radius: .3rem; color: inherit; line-height: 1.4; text-decoration: none; }
nav a:hover, nav a.here, nav a[aria-current] { background: var(--panel); color: var(--accent); }
.filter button { margin-bottom: .3em; cursor: pointer; }
.filter button[aria-pressed="true"] { border-color: var(--accent); background: var(--accent); color: var(--page); }
@media screen and (min-width: 60.01rem) {
  body:has(> nav) { display: grid; grid-template: auto 1fr / 15rem minmax(0, 1fr); column-gap: 3rem; max-width: 68rem; }
  header, main { grid-column: 2; }
  nav { position: sticky; top: 0; grid-area: 1 / 1 / 3; align-self: start; max-height: 100vh; margin: 0; padding: 1.4rem 0; overflow-y: auto; }
}

@page { margin: 18mm; }
@media print {
  :root { color-scheme: light; font-size: 10.5pt; }
  nav, button { display: none; }
  body { max-width: none; padding: 0; }
  h1, h2, h3, h4, h5, h6, figcaption, summary, dt { break-after: avoid; }
  tr, img { break-inside: avoid; }
  figure.code { position: static; }
  figure.code, pre { box-decoration-break: clone; }
  pre, .table, .math { overflow: visible; }
  pre { white-space: pre-wrap; }
  pre, th, td { overflow-wrap: anywhere; }
  th, td { min-width: 7vw; padding: .3em min(.8em, 1vw); }
  summary { list-style: none; font-weight: 600; }
  details::details-content { content-visibility: visible; }
}
`;
