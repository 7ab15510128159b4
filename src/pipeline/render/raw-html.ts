import { cleanHtml, fileAt } from '../export/raw.js';
import type { Raw } from '../export/tree.js';
import type { Job } from './renderer.js';

/** An author's own HTML, its links and images spelled for this output like all others. */
export function relocatedHtml(
  { value, line }: Raw,
  { addresses }: Job,
  images: 'any images' | 'local images only',
): string {
  const relocate = (address: string, isLoaded: boolean): string | undefined => {
    const destination = fileAt(address, line.file);
    if (!isLoaded) return (destination && addresses.link(destination)) ?? address;
    if (destination) return addresses.image(destination);
    return images === 'any images' || address.startsWith('data:') ? address : undefined;
  };
  return cleanHtml(value, relocate).html;
}
