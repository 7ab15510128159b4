/*
 * This script provides the search of a split site. The index is loaded as a script, because a page that is
 * opened from a `file:` URL is not allowed to fetch data.
 */

const input = make('input', { type: 'search', placeholder: 'A name, a key or a word', ariaLabel: 'Search', role: 'combobox', ariaExpanded: 'true', autocomplete: 'off', autocapitalize: 'off', spellcheck: false });
const results = make('div', { id: 'search.results', role: 'listbox' });
const notice = make('p', { role: 'status' });
const dialog = make('dialog', { className: 'search', ariaLabel: 'Search' }, input, results, notice);
const searchButton = make('button', { type: 'button', className: 'open-search' }, 'Search', make('kbd', {}, '/'));
input.setAttribute('aria-controls', results.id);
document.body.append(dialog);
nav.prepend(searchButton);

const load = (name) => new Promise((onload, onerror) => document.head.append(make('script', { src: new URL(name, assets), onload, onerror })));
let loading;
const searchIndex = () => loading ??= Promise.all([load('minisearch.js'), load('search.js')]).then(() => {
  const index = new MiniSearch({ fields: ['title', 'text', 'names'], processTerm: folded, tokenize: (text) => withoutHints(text).split(/[^\p{L}\p{N}\p{M}]+|(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u) });
  index.addAll(searchEntries.map((entry, id) => ({ ...entry, id })));
  return index;
});

function found(index, query) {
  const exact = searchEntries.filter(({ title }) => folded(title) === folded(query));
  const rank = ({ title, kind }) => (title === query ? 0 : 2) + (kind === 'section' ? 1 : 0);
  const starting = searchEntries.filter(({ title, kind }) => kind !== 'section' && query.length > 2 && title.startsWith(query));
  const using = searchEntries.filter(({ names }) => /\w\W+\w/.test(query) && ` ${names} `.includes(` ${query} `));
  const others = index.search(query, { prefix: true, fuzzy: (word) => word.length > 4 && 0.2, combineWith: 'AND', boost: { title: 3 } });
  return [...new Set([...exact.sort((a, b) => rank(a) - rank(b)), ...starting, ...using, ...others.map(({ id }) => searchEntries[id])])];
}

/*
 * Return the text around the match. If only the section's code matches, list the matching identifiers instead.
 */
function excerpt({ text, names = '' }, query) {
  const word = folded(query).split(' ')[0];
  const place = folded(text).indexOf(word);
  const inCode = place < 0 ? names.split(' ').filter((name) => folded(name).includes(word)) : [];
  if (inCode.length > 0) return 'In the code: ' + inCode.slice(0, 8).join(', ');
  const start = Math.max(0, place - 30);
  return (start > 0 ? '…' : '') + text.slice(start, start + 140);
}

function choose(place) {
  const options = [...results.children];
  const chosen = options.at(place % options.length);
  for (const option of options) option.ariaSelected = String(option === chosen);
  input.setAttribute('aria-activedescendant', chosen?.id ?? '');
  chosen?.scrollIntoView({ block: 'nearest' });
}

async function showResults() {
  const index = await searchIndex().catch(() => {});
  const query = input.value.trim().replace(/\s+/g, ' ');
  const entries = index && query ? found(index, query) : [];
  notice.textContent = !index ? 'The search index could not be loaded.' : query && entries.length === 0 ? 'Nothing found.' : '';
  results.replaceChildren(...entries.slice(0, 30).map(({ kind, title, text, names, chapter, anchor }, place) =>
    make('a', { href: addressOf(chapter, anchor), role: 'option', id: 'search.' + place },
      make(kind === 'section' ? 'strong' : 'code', {}, title), ' ',
      make('small', {}, title === site.chapters[chapter].title ? 'chapter' : kind + ' · ' + site.chapters[chapter].title),
      make('span', {}, excerpt({ text, names }, query)))));
  choose(0);
}

let showing;
function openSearch() {
  dialog.showModal();
  input.select();
  showing = showResults();
}
searchButton.addEventListener('click', openSearch);
input.addEventListener('input', () => { showing = showResults(); });
dialog.addEventListener('click', ({ target }) => { if (target === dialog || target.closest('a')) dialog.close(); });
input.addEventListener('keydown', async (event) => {
  if (!['ArrowDown', 'ArrowUp', 'Enter', 'Escape'].includes(event.key) || event.isComposing) return;
  event.preventDefault();
  if (event.key === 'Escape') return dialog.close();
  await showing;
  const place = [...results.children].findIndex(({ ariaSelected }) => ariaSelected === 'true');
  if (event.key === 'Enter') results.children[place]?.click();
  else choose(place + (event.key === 'ArrowDown' ? 1 : -1));
});
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.ctrlKey || event.metaKey || event.altKey || dialog.open || event.target.matches('input')) return;
  event.preventDefault();
  openSearch();
});
