// This module chooses the path of each output, and computes the URLs by which outputs link to each other.

import path from 'node:path';
import type { Format } from '../../api.js';
import { memoized } from '../../base/collections/memoized.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { imageType } from '../../base/files/images.js';
import { isWithin, resolveFrom, stem, withExtension } from '../../base/files/paths.js';
import { lineFragment } from '../../pipeline/export/links.js';
import type { Destination } from '../../pipeline/export/tree.js';
import type { Document, Documents } from '../../pipeline/project/documents.js';
import { defaultDocuments } from '../../pipeline/project/project.js';
import type { Addresses } from '../../pipeline/render/renderer.js';
import { urlFrom } from '../../pipeline/render/renderer.js';
import { renewsItself } from '../../syntax/markdown/keywords.js';
import { reasonsAgainstCopies } from './uncopied.js';

/**
 * An `OutputLayout` knows where each output is written, and therefore how an output links to other outputs and
 * to the project's files.
 */
export class Layout {
  /**
   * This map lists the files to copy into a site. Each key is the path of a copy, and its value is the
   * original's path.
   */
  readonly copies = new Map<string, string>();
  /** This map lists the linked files that must not be copied into a site, each with the reason. */
  readonly uncopied = new Map<string, string>();

  constructor(
    private readonly files: Files,
    private readonly documents: Documents,
    readonly choice: { outDir?: string; output?: { document: string; path: string } },
  ) {}

  outputOf(document: Document, format: Format): string {
    const { outDir, output } = this.choice;
    if (output?.document === document.path) return output.path;
    if (!outDir && renewsItself(this.files.read(document.path))) return document.path;
    const isReadme = defaultDocuments.some(
      (name) => name.toLowerCase() === path.basename(document.path).toLowerCase(),
    );
    const named = document.exportName?.value.replace(/^"(.*)"$/, '$1');
    const file = withExtension(
      named
        ? resolveFrom(document.path, named)
        : isReadme
          ? resolveFrom(document.path, 'README')
          : document.path,
      format,
    );
    if (!outDir) return file;
    const isFrontPage = format === 'html' && stem(file).toUpperCase() === 'README';
    return this.pathInSite(outDir, isFrontPage ? path.join(path.dirname(file), 'index.html') : file);
  }

  addresses(document: Document, format: Format): Addresses {
    const { files } = this;
    const { outDir } = this.choice;
    const output = this.outputOf(document, format);
    const tryReadBytes = (file: string): Buffer | undefined => orNothing(() => files.bytes(file));
    const urlOfFile = (file: string): string | undefined => {
      // A path to a file outside the project would reveal the author's folder names.
      if (!isWithin(files.root, file)) return undefined;
      if (!outDir) return urlFrom(output, file);
      if (!tryReadBytes(file)) return undefined;
      this.copies.set(this.pathInSite(outDir, file), file);
      return urlFrom(output, this.pathInSite(outDir, file));
    };
    // A link such as `../../issues` works only on a page that GitHub or a similar host renders.
    const urlOnForge = (way: string): string | undefined =>
      !outDir && (format === 'md' || format === 'org') && isWithin(files.root, output)
        ? `${urlFrom(output, files.root)}/${way}`.replace(/^\.\//, '')
        : undefined;
    const reasonNotToCopy = outDir ? memoized(reasonsAgainstCopies(document, files)) : undefined;
    const refusesToCopy = (file: string): boolean => {
      const reason = isWithin(files.root, file) ? reasonNotToCopy?.(file) : undefined;
      if (reason) this.uncopied.set(file, reason);
      return reason !== undefined;
    };
    const address = (destination: Destination, isImage: boolean): string | undefined => {
      if (destination.kind === 'url' || destination.kind === 'manual') return destination.url;
      if (destination.kind === 'forge') return urlOnForge(destination.way);
      if (destination.kind === 'file' && !isImage && refusesToCopy(destination.path)) return undefined;
      if (destination.kind === 'file') return urlOfFile(destination.path)?.concat(destination.suffix ?? '');
      const other = this.documents.at(destination.path);
      const page = other && other !== document ? urlFrom(output, this.outputOf(other, format)) : '';
      return destination.anchor || !page ? `${page}#${destination.anchor?.id ?? ''}` : page;
    };
    return {
      link: (destination) => address(destination, false),
      image(destination) {
        if (destination.kind !== 'file' || format !== 'html' || outDir) return address(destination, true);
        const type = imageType(destination.path);
        const bytes = type ? tryReadBytes(destination.path) : undefined;
        return bytes ? `data:${type};base64,${bytes.toString('base64')}` : urlOfFile(destination.path);
      },
      // A site has no links to source files. They are not copied into it, because they may contain more than
      // the documents show.
      source: ({ path: file, first, last }) =>
        outDir ? undefined : urlOfFile(file)?.concat(lineFragment(file, first, last)),
    };
  }

  private pathInSite(outDir: string, file: string): string {
    const { root } = this.files;
    return path.join(outDir, isWithin(root, file) ? path.relative(root, file) : path.basename(file));
  }
}
