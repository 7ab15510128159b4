// This module chooses the path of each output, and computes the URLs by which outputs link to each other.

import path from 'node:path';
import type { Format } from '../../api.js';
import { memoize } from '../../base/collections/memoized.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { imageMimeType } from '../../base/files/images.js';
import {
  fileStemOf,
  folderContainsPath,
  resolveRelativeToFile,
  withExtension,
} from '../../base/files/paths.js';
import { lineRangeUrlFragment } from '../../pipeline/export/links.js';
import type { LinkDestination } from '../../pipeline/export/tree.js';
import type { DocumentCache, ExportedDocument } from '../../pipeline/project/documents.js';
import { defaultDocumentNames } from '../../pipeline/project/project.js';
import type { OutputUrlResolver } from '../../pipeline/render/renderer.js';
import { relativeUrlFromOutputToFile } from '../../pipeline/render/renderer.js';
import { isItsOwnOutput } from '../../syntax/markdown/keywords.js';
import { createPrivateFileDetector } from './uncopied.js';

/**
 * An `OutputLayout` knows where each output is written, and therefore how an output links to other outputs and
 * to the project's files.
 */
export class OutputLayout {
  /**
   * This map lists the files to copy into a site. Each key is the path of a copy, and its value is the
   * original's path.
   */
  readonly copies = new Map<string, string>();
  /** This map lists the linked files that must not be copied into a site, each with the reason. */
  readonly uncopied = new Map<string, string>();

  constructor(
    private readonly files: Files,
    private readonly documents: DocumentCache,
    readonly destinations: { outDir?: string; output?: { document: string; path: string } },
  ) {}

  outputOf(document: ExportedDocument, format: Format): string {
    const { outDir, output } = this.destinations;
    if (output?.document === document.path) return output.path;
    if (!outDir && isItsOwnOutput(this.files.read(document.path))) return document.path;
    const isReadme = defaultDocumentNames.some(
      (name) => name.toLowerCase() === path.basename(document.path).toLowerCase(),
    );
    const named = document.exportName?.value.replace(/^"(.*)"$/, '$1');
    const file = withExtension(
      named
        ? resolveRelativeToFile(document.path, named)
        : isReadme
          ? resolveRelativeToFile(document.path, 'README')
          : document.path,
      format,
    );
    if (!outDir) return file;
    const isFrontPage = format === 'html' && fileStemOf(file).toUpperCase() === 'README';
    return this.pathInSite(outDir, isFrontPage ? path.join(path.dirname(file), 'index.html') : file);
  }

  addresses(document: ExportedDocument, format: Format): OutputUrlResolver {
    const { files } = this;
    const { outDir } = this.destinations;
    const output = this.outputOf(document, format);
    const tryReadBytes = (file: string): Buffer | undefined =>
      undefinedOnExpectedError(() => files.bytes(file));
    const urlOfFile = (file: string): string | undefined => {
      // Do not link to a file outside the project, because its path would reveal the author's folder names.
      if (!folderContainsPath(files.root, file)) return undefined;
      if (!outDir) return relativeUrlFromOutputToFile(output, file);
      if (!tryReadBytes(file)) return undefined;
      this.copies.set(this.pathInSite(outDir, file), file);
      return relativeUrlFromOutputToFile(output, this.pathInSite(outDir, file));
    };
    // A link such as `../../issues` works only on a page that GitHub or a similar host renders.
    const urlOnForge = (way: string): string | undefined =>
      !outDir && (format === 'md' || format === 'org') && folderContainsPath(files.root, output)
        ? `${relativeUrlFromOutputToFile(output, files.root)}/${way}`.replace(/^\.\//, '')
        : undefined;
    const reasonNotToCopy = outDir ? memoize(createPrivateFileDetector(document, files)) : undefined;
    const refusesToCopy = (file: string): boolean => {
      const reason = folderContainsPath(files.root, file) ? reasonNotToCopy?.(file) : undefined;
      if (reason) this.uncopied.set(file, reason);
      return reason !== undefined;
    };
    const address = (destination: LinkDestination, isImage: boolean): string | undefined => {
      if (destination.kind === 'url' || destination.kind === 'manual') return destination.url;
      if (destination.kind === 'forge') return urlOnForge(destination.way);
      if (destination.kind === 'file' && !isImage && refusesToCopy(destination.path)) return undefined;
      if (destination.kind === 'file') return urlOfFile(destination.path)?.concat(destination.suffix ?? '');
      const other = this.documents.atRealPath(destination.path);
      const page =
        other && other !== document ? relativeUrlFromOutputToFile(output, this.outputOf(other, format)) : '';
      return destination.anchor || !page ? `${page}#${destination.anchor?.id ?? ''}` : page;
    };
    return {
      link: (destination) => address(destination, false),
      image(destination) {
        if (destination.kind !== 'file' || format !== 'html' || outDir) return address(destination, true);
        const type = imageMimeType(destination.path);
        const bytes = type ? tryReadBytes(destination.path) : undefined;
        return bytes ? `data:${type};base64,${bytes.toString('base64')}` : urlOfFile(destination.path);
      },
      // The pages of a site do not link to source files. That would mean copying the files into the site, and
      // they may contain more than the author chose to show.
      source: ({ path: file, first, last }) =>
        outDir ? undefined : urlOfFile(file)?.concat(lineRangeUrlFragment(file, first, last)),
    };
  }

  private pathInSite(outDir: string, file: string): string {
    const { root } = this.files;
    const names = folderContainsPath(root, file)
      ? path.relative(root, file).split(path.sep)
      : [path.basename(file)];
    // The upload to GitHub Pages leaves out every `.github` folder, but a README and its images often live
    // there.
    return path.join(outDir, ...names.map((name) => (name === '.github' ? '_github' : name)));
  }
}
