/** What a split site adds to the style sheet of a single page. */
export const siteStyles = `
.home { margin: .4em 0 0; font-size: .9rem; }
.home a { color: var(--quiet); text-decoration: none; }
.home a:hover { color: var(--accent); }
main > section:first-child > h1 { margin-top: .4em; font-size: 2rem; }
nav .front > a { font-weight: 600; }
nav .front:not(:first-child) { margin-top: .8em; }
nav a[aria-current] { font-weight: 600; }
.pager { display: flex; gap: 1rem; margin-top: 3rem; }
.pager a { max-width: 50%; padding: .6rem 1rem; border: 1px solid var(--line); border-radius: .5rem; text-decoration: none; }
.pager a:hover { border-color: var(--accent); }
.pager a::before { display: block; color: var(--quiet); font-size: .78rem; content: "Previous"; }
.pager [rel="next"] { margin-left: auto; text-align: right; }
.pager [rel="next"]::before { content: "Next"; }

.open-search {
  display: flex; justify-content: space-between; align-items: center; width: 100%; padding: .4em .6em;
  border: 1px solid var(--line); border-radius: .4rem; background: none; color: var(--quiet); font: inherit; cursor: pointer;
}
.search {
  width: min(42rem, 100vw - 1.5rem); max-width: none; margin-top: 8vh; padding: 0; border: 1px solid var(--line);
  border-radius: .6rem; background: var(--page); color: var(--text);
}
.search::backdrop { background: rgb(0 0 0 / .45); }
.search input { width: 100%; padding: .8rem 1rem; border: 0; outline: 0; background: none; color: inherit; font: inherit; font-size: 1.1rem; }
.search [role="listbox"]:not(:empty) { max-height: 65vh; border-top: 1px solid var(--line); overflow-y: auto; }
.search a { display: block; padding: .5rem 1rem; border-left: 3px solid transparent; color: inherit; text-decoration: none; }
.search a:is(:hover, [aria-selected="true"]) { border-color: var(--accent); background: var(--panel); }
.search code { padding: 0; background: none; font-weight: 600; }
.search :is(small, span, p) { color: var(--quiet); }
.search span { display: block; overflow: hidden; font-size: .88rem; text-overflow: ellipsis; white-space: nowrap; }
.search p { margin: 0; }
.search p:not(:empty) { padding: 0 1rem .8rem; }
@media print { .pager { display: none; } }
`;
