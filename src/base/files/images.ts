// This module lists the image types that a page can show, by file extension.
import path from 'node:path';

const imageTypes = new Map(
  Object.entries({
    png: 'png',
    jpg: 'jpeg',
    jpeg: 'jpeg',
    gif: 'gif',
    svg: 'svg+xml',
    webp: 'webp',
    avif: 'avif',
    bmp: 'bmp',
    ico: 'x-icon',
  }),
);

export const imageExtensions = [...imageTypes.keys()];

export function imageMimeType(file: string): string | undefined {
  const type = imageTypes.get(path.extname(file).slice(1).toLowerCase());
  return type && `image/${type}`;
}
