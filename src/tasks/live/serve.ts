// This module implements `orgweave serve`. It serves the pages from memory on a local port, and rebuilds them
// when their sources change.

import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { ProjectOptions, PublishOptions } from '../../api.js';
import { type Diagnostic, hasErrors } from '../../base/diagnostics/diagnostic.js';
import { ignoreAnyError, undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { imageMimeType } from '../../base/files/images.js';
import { relativePath } from '../../base/files/paths.js';
import { errorReasonOf } from '../../base/files/system.js';
import type { Project } from '../../pipeline/project/project.js';
import { assetsFolder } from '../../pipeline/render/html/site/chapters.js';
import { escapeHtml } from '../../pipeline/render/renderer.js';
import { buildInMemory } from '../publish/publish.js';
import { reloadEventsPath, reloadScript, reloadScriptPath } from './reload.js';
import { watchProject } from './watch.js';

export interface ServeOptions
  extends ProjectOptions,
    Pick<PublishOptions, 'selectTags' | 'excludeTags' | 'split'> {
  port?: number;
}

interface Resource {
  type: string;
  bytes: Buffer;
}

const htmlContentType = 'text/html; charset=utf-8';
const assetType = (address: string): string | undefined =>
  address.startsWith(`/${assetsFolder}/`)
    ? `text/${address.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`
    : undefined;
const defaultPort = 4747;
const emptyPage: Resource = {
  type: htmlContentType,
  bytes: Buffer.from('<!doctype html><link rel="icon" href="data:,"><title>orgweave</title><body></body>'),
};

/**
 * Build the site in memory, as a map from URL path to content. The build is given an output folder, but nothing
 * is written to it.
 */
async function buildSite(project: Project, options: ServeOptions): Promise<{ site: Map<string, Resource> }> {
  const outDir = path.join(project.files.root, '.orgweave-preview');
  const { products } = await buildInMemory(project, project.requireDocuments(), {
    ...options,
    formats: ['html'],
    outDir,
  });
  const site = new Map<string, Resource>();
  for (const { path: file, bytes, format } of products) {
    const address = `/${relativePath(outDir, file)}`;
    const type =
      format || address === '/index.html' ? htmlContentType : (assetType(address) ?? imageMimeType(file));
    if (type) site.set(address, { type, bytes });
  }
  return { site };
}

/**
 * A `PreviewSite` holds the last successful build and the errors of any later failed build. It answers requests
 * from memory, and never reads the disk.
 */
class PreviewSite {
  private site = new Map<string, Resource>();
  private errors = '';
  private build = Date.now();
  private readonly listeners = new Set<ServerResponse>();

  update(site: Map<string, Resource> | undefined, errors: string): void {
    const next = site ?? this.site;
    const isSame =
      errors === this.errors &&
      next.size === this.site.size &&
      [...next].every(([address, { bytes }]) => this.site.get(address)?.bytes.equals(bytes));
    if (isSame) return;
    [this.site, this.errors] = [next, errors];
    this.build++;
    for (const listener of this.listeners) this.announce(listener);
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    const send = (status: number, type: string, body: string | Buffer): void => {
      // Sandbox images, because an SVG that is opened directly could run a script.
      const sandbox = type.startsWith('image/') ? { 'content-security-policy': 'sandbox' } : {};
      response
        .writeHead(status, {
          'content-type': type,
          'cache-control': 'no-store',
          'x-content-type-options': 'nosniff',
          ...sandbox,
        })
        .end(body);
    };
    const address =
      undefinedOnExpectedError(
        () => decodeURIComponent(request.url?.split('?')[0] ?? ''),
        ignoreAnyError,
      )?.replace(/\/$/, '/index.html') ?? '';
    const resource =
      this.site.get(address) ?? (this.errors && address === '/index.html' ? emptyPage : undefined);
    // Check the `Host` header to prevent DNS rebinding attacks.
    if (!/^(?:localhost|127\.0\.0\.1)(?::\d+)?$/.test(request.headers.host ?? '')) {
      send(403, 'text/plain', 'Forbidden\n');
    } else if (address === reloadScriptPath) send(200, 'text/javascript', reloadScript);
    else if (address === reloadEventsPath) this.listen(response);
    else if (!resource) send(404, 'text/plain', 'Not found\n');
    else {
      send(
        200,
        resource.type,
        resource.type === htmlContentType
          ? this.withErrorsAndReloadScript(resource.bytes.toString())
          : resource.bytes,
      );
    }
  }

  private withErrorsAndReloadScript(page: string): string {
    const style =
      'position:fixed;inset:auto 0 0;z-index:9;max-height:60vh;margin:0;padding:1rem;overflow:auto;border-top:3px solid #e5484d;background:#2a1215;color:#ffdbdc;font:.85rem/1.5 monospace';
    const errors = this.errors && `<pre role="alert" style="${style}">${escapeHtml(this.errors)}</pre>`;
    const end = page.includes('</body>') ? page.lastIndexOf('</body>') : page.length;
    return `${page.slice(0, end)}${errors}<script src="${reloadScriptPath}" data-build="${this.build}"></script>${page.slice(end)}`;
  }

  private listen(response: ServerResponse): void {
    response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
    this.listeners.add(response);
    response.on('close', () => this.listeners.delete(response));
    this.announce(response);
  }

  private announce(listener: ServerResponse): void {
    listener.write(`data: ${this.build}\n\n`);
  }
}

function listen(preview: PreviewSite, port: number): Promise<string> {
  const server = createServer((request, response) => preview.answer(request, response));
  return new Promise((resolve, reject) => {
    server
      .once('error', reject)
      .listen(port, '127.0.0.1', () => resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
  });
}

/**
 * Serve the documents on the loopback interface, and yield after each build. `describe` formats the errors that
 * are shown on the page.
 */
export async function* serve(
  options: ServeOptions,
  describe: (diagnostics: Diagnostic[]) => string,
): AsyncGenerator<{ url: string; diagnostics: Diagnostic[] }> {
  const preview = new PreviewSite();
  let url: string | undefined;
  for await (const { site, diagnostics } of watchProject(options, { site: new Map() }, (project) =>
    buildSite(project, options),
  )) {
    const failed = hasErrors(diagnostics);
    preview.update(failed ? undefined : site, failed ? describe(diagnostics) : '');
    url ??= await listen(preview, options.port ?? defaultPort).catch((error) => {
      if (options.port === undefined) return listen(preview, 0);
      throw new UsageError(`cannot listen on port ${options.port}: ${errorReasonOf(error)}`);
    });
    yield { url, diagnostics };
  }
}
