/* Every page runs this. It only adds conveniences: the page reads the same without it. */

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

const links = new Map(all('nav .contents a').map((link) => [decodeURIComponent(link.hash.slice(1)), link]));
const sections = all('main > section').map((element) => ({
  element,
  depth: Number(element.dataset.depth),
  tags: element.dataset.tags.split(' '),
  link: links.get(element.querySelector('h1, h2, h3, h4, h5, h6').id),
}));

// A section without the tag keeps its heading where one below it has the tag.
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

// For browsers whose style sheets cannot open a folded part.
addEventListener('beforeprint', () => {
  const folded = all('main details:not([open])');
  for (const details of folded) details.open = true;
  addEventListener('afterprint', () => { for (const details of folded) details.open = false; }, { once: true });
});

if (matchMedia('(max-width: 60rem)').matches) for (const details of all('nav details')) details.open = false;
