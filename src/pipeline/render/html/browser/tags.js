/*
 * This script remembers the selected tag filter between the pages of a split site. It ignores storage errors,
 * because a browser may deny access to `sessionStorage`.
 */

document.addEventListener('filtered', ({ detail: tag }) => {
  site.chapters.forEach(({ tags, isFront }, chapter) => {
    items[chapter].hidden = Boolean(tag) && !isFront && !tags.includes(tag) && !items[chapter].contains(current);
  });
  try { sessionStorage.setItem(assets.href, tag); } catch {}
});
try {
  const tag = sessionStorage.getItem(assets.href);
  if (siteTags.includes(tag)) filter(tag);
  if (document.querySelector(':target')?.offsetParent === null) filter('');
} catch {}
markPlace();
nav.scrollTop = current.offsetTop - nav.clientHeight / 3;
