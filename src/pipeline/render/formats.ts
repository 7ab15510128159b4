import type { Format } from '../../api.js';
import type { Renderer } from './renderer.js';

/** A renderer is loaded only when it is used. */
const rendererLoaders: Record<Format, () => Promise<{ render: Renderer }>> = {
  md: () => import('./markdown/markdown.js'),
  html: () => import('./html/page.js'),
  txt: () => import('./text.js'),
  org: () => import('./org/org.js'),
  texi: () => import('./texinfo/texinfo.js'),
};

export const outputFormatNames = Object.keys(rendererLoaders) as Format[];

const formatAliases = new Map<string, Format>([
  ['markdown', 'md'],
  ['gfm', 'md'],
  ['htm', 'html'],
  ['text', 'txt'],
  ['ascii', 'txt'],
  ['texinfo', 'texi'],
]);

export function findFormatByName(name: string): Format | undefined {
  return outputFormatNames.find((format) => format === name) ?? formatAliases.get(name);
}

export async function rendererFor(format: Format): Promise<Renderer> {
  return (await rendererLoaders[format]()).render;
}
