/*
 * This script completes the side bar of a split site, by adding the tag buttons and the chapters that the
 * page's HTML omits. It must run after the `site` data is defined, and before page.js reads the side bar.
 */

const assets = new URL('.', document.currentScript.src);
const addressOf = (chapter, anchor) => new URL(site.chapters[chapter].address + (anchor ? '#' + encodeURIComponent(anchor) : ''), assets).href;
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

const nav = document.querySelector('nav');
const current = nav.querySelector('[aria-current]');
const items = site.chapters.map(({ title, isFront }, chapter) =>
  addressOf(chapter) === current.href
    ? current.parentElement
    : make('li', { className: isFront ? 'front' : '' }, make('a', { href: addressOf(chapter) }, title)));
nav.querySelector('.contents > ul').replaceChildren(...items);

const siteTags = [...new Set(site.chapters.flatMap(({ tags }) => tags))].sort();
const tagButtons = siteTags.flatMap((tag) => [make('button', { type: 'button', ariaPressed: 'false' }, tag), ' ']);
if (siteTags.length > 0) nav.prepend(make('div', { className: 'filter', role: 'group', ariaLabel: 'Filter by tag' }, ...tagButtons));
