/* Every HTML page runs this script. It only adds conveniences, so the page is fully readable without it. */

const all = (selector) => [...document.querySelectorAll(selector)];

for (const figure of all('figure.code')) {
  const code = figure.querySelector('code');
  const button = Object.assign(document.createElement('button'), { type: 'button', className: 'copy', textContent: 'Copy' });
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = 'Copied';
    } catch {
      getSelection().selectAllChildren(code);
      button.textContent = 'Selected';
    }
    setTimeout(() => { button.textContent = 'Copy'; }, 1500);
  });
  figure.append(button);
}

// Normalise text for searching, so that `cafe` finds `café` and `format` finds `[F]ormat`. The combining marks
// of other writing systems are kept, because they count as letters there.
const plainLetters = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i' };
const withoutHints = (text) => text.replace(/\[(\p{L})\]/gu, '$1');
const folded = (text) => withoutHints(text).normalize('NFD').replace(/[\u0300-\u036f]/g, '').toLowerCase().replace(/[ßæœøłđı]/g, (letter) => plainLetters[letter]);

// Add a filter box to each table of keys or packages. Rows may be grouped under a heading, such as a keymap's
// name. A query that matches the heading shows the whole group, and a visible row keeps its heading visible.
for (const table of all('.table.index')) {
  const input = Object.assign(document.createElement('input'), { type: 'search', className: 'narrow', placeholder: 'Type to filter', ariaLabel: 'Filter the table', autocomplete: 'off', autocapitalize: 'off', spellcheck: false });
  const count = Object.assign(document.createElement('span'), { className: 'count', role: 'status' });
  let group;
  const rows = [...table.querySelectorAll('tbody tr')].flatMap((row) => {
    if (row.className === 'group') group = row;
    const texts = [...row.cells, ...(group?.cells ?? [])].map((cell) => folded(cell.textContent));
    return row === group ? [] : { row, group, key: texts[0], text: texts.join(' ') };
  });
  input.addEventListener('input', () => {
    const query = folded(input.value).trim();
    // If the query is the start of a key sequence, such as `C-c a`, match it whole instead of word by word.
    const isKey = query.includes(' ') && rows.some(({ key }) => key.startsWith(query));
    const matches = ({ key, text }) => (isKey ? key.startsWith(query) : query.split(/\s+/).every((word) => text.includes(word)));
    const shown = rows.filter(matches);
    for (const row of table.querySelectorAll('tbody tr')) row.hidden = true;
    for (const each of shown) for (const row of [each.row, each.group]) if (row) row.hidden = false;
    count.textContent = query && `${shown.length} of ${rows.length}`;
  });
  table.before(input, count);
  // If the table is the page's main content, typing anywhere focuses its filter box. The `/` key is excluded,
  // because it opens the site's search.
  if (all('.table.index, figure.code').length === 1) addEventListener('keydown', ({ key, ctrlKey, metaKey, altKey, target }) => {
    if (/^[^\s/]$/u.test(key) && !ctrlKey && !metaKey && !altKey && !target.matches('input')) input.focus();
  });
}

const links = new Map(all('nav .contents a').map((link) => [decodeURIComponent(link.hash.slice(1)), link]));
const sections = all('main > section').map((element) => ({
  element,
  depth: Number(element.dataset.depth),
  tags: element.dataset.tags.split(' '),
  link: links.get(element.querySelector('h1, h2, h3, h4, h5, h6').id),
}));

// Show only the sections that have the tag. Their ancestors stay visible too, but only as headings.
function filter(tag) {
  for (const button of all('.filter button')) button.setAttribute('aria-pressed', button.textContent === tag);
  const isOnPage = tag && sections.some(({ tags }) => tags.includes(tag));
  let shownDepth = 0;
  for (const { element, depth, tags, link } of [...sections].reverse()) {
    const matches = !isOnPage || tags.includes(tag);
    element.hidden = !matches && depth >= shownDepth;
    element.classList.toggle('above', !matches);
    if (link) link.parentElement.hidden = element.hidden;
    if (!element.hidden) shownDepth = depth;
  }
  document.dispatchEvent(new CustomEvent('filtered', { detail: tag }));
}
for (const button of all('.filter button')) {
  button.parentElement.hidden = false;
  button.addEventListener('click', () => filter(button.getAttribute('aria-pressed') === 'true' ? '' : button.textContent));
}
addEventListener('hashchange', () => {
  const target = document.querySelector(':target');
  if (!target || target.offsetParent) return;
  filter('');
  target.scrollIntoView();
});

function markPlace() {
  const listed = sections.filter(({ element, link }) => link && !element.hidden);
  const current = listed.findLast(({ element }) => element.getBoundingClientRect().top < 120);
  for (const link of links.values()) link.classList.toggle('here', link === current?.link);
}
addEventListener('scroll', markPlace, { passive: true });

// Open all `<details>` elements while printing, because some browsers cannot open them through CSS.
addEventListener('beforeprint', () => {
  const folded = all('main details:not([open])');
  for (const details of folded) details.open = true;
  addEventListener('afterprint', () => { for (const details of folded) details.open = false; }, { once: true });
});

if (matchMedia('(max-width: 60rem)').matches) for (const details of all('nav details')) details.open = false;
