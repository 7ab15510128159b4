// This module resolves links within the project, once every page has been exported.

import path from 'node:path';
import { slug } from 'github-slugger';
import type { HintAndFix } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Failure, type Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import {
  displayPathOf,
  folderContainsPath,
  isMarkdownFile,
  isOrgFile,
  resolveRelativeToFile,
} from '../../base/files/paths.js';
import { isLineNumberSearch } from '../../syntax/directive/directive.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { orgSettingsIgnoringSetupFiles } from '../../syntax/org/settings.js';
import {
  linkTargetKeyFormatters,
  lookupKeysForLinkSearch,
  normaliseForLinkSearch,
  orgLinkTargetsIn,
} from '../../syntax/org/targets.js';
import { findFileWithOrgId, orgSourceMatchesLinkSearch } from '../select/org.js';
import { findLinesWithText } from '../select/search.js';
import { splitExcerptIntoRegions } from '../select/selection.js';
import { tryDecodeUri } from './address.js';
import type { AnchorWithDefaultLinkText } from './anchors.js';
import type { ExportedPage } from './export.js';
import {
  type LinkAwaitingResolution,
  lineRangeUrlFragment,
  placeWhereLinkIsWritten,
  schemeOf,
} from './links.js';
import { createTextNode, type LinkDestination, stripLinksAndFootnotes } from './tree.js';

interface ResolvedLink {
  destination: LinkDestination;
  label?: AnchorWithDefaultLinkText['label'];
}

const brokenLinkFailure = (message: string, advice?: HintAndFix): Failure =>
  new Failure('broken-link', message, advice);

function findOnPage(page: ExportedPage, keys: string[], file?: string): ResolvedLink | undefined {
  const landing = page.anchors.find(keys, file);
  return (
    landing && {
      destination: { kind: 'document', path: page.path, anchor: landing.anchor },
      label: landing.label,
    }
  );
}

/** A `LinkResolver` finds the destinations of one page's links, on that page or elsewhere in the project. */
class LinkResolver {
  constructor(
    private readonly page: ExportedPage,
    private readonly files: Files,
    private readonly pageOf: (file: string) => ExportedPage | undefined,
  ) {}

  resolve({ pointer, line, node }: LinkAwaitingResolution): ResolvedLink {
    if (pointer.kind === 'id') return this.byId(pointer.id, pointer.search, line.file);
    if (pointer.kind === 'search') return this.bySearch(pointer.search, line.file);
    const file = this.requireProjectFile(
      pointer.path ? resolveRelativeToFile(line.file, pointer.path) : line.file,
    );
    if (pointer.suffix) return this.withSuffix(file, pointer.suffix);
    if (pointer.shownLine !== undefined) return this.byShownLine(file, pointer.shownLine);
    if (node.type === 'link' && isOrgFile(file)) return this.inOrgFile(file, pointer.search);
    return { destination: { kind: 'file', path: file, suffix: this.lineSuffix(file, pointer.search) } };
  }

  private requireProjectFile(file: string): string {
    if (!folderContainsPath(this.files.root, file)) {
      throw brokenLinkFailure('this leads out of the project, where readers cannot follow');
    }
    const real = this.files.resolvePublishable(file);
    // Try to read a missing or unstaged file, so that `Files` throws its usual error for that case.
    if (this.files.kind(real) === 'missing' || this.files.kind(real) === 'unstaged') this.files.bytes(real);
    return real;
  }

  private withSuffix(file: string, suffix: string): ResolvedLink {
    const id = tryDecodeUri(suffix.slice(1));
    return (
      findOnPage(this.page, [linkTargetKeyFormatters.customId(id)], file) ?? {
        destination: { kind: 'file', path: file, suffix },
      }
    );
  }

  private bySearch(search: string, containingFile: string): ResolvedLink {
    const keys = /^\(.+\)$/.test(search) ? [search] : lookupKeysForLinkSearch(search);
    const here = findOnPage(this.page, keys, containingFile) ?? findOnPage(this.page, keys);
    if (here) return here;
    // The link may come from a file that is only partly transcluded. Look for its target in the rest of that
    // file.
    if (
      containingFile !== this.page.path &&
      orgSourceMatchesLinkSearch(this.files.read(containingFile), search)
    ) {
      return this.inOrgFile(containingFile, search);
    }
    const names = this.page.anchors.keys().filter((key) => !key.startsWith('@'));
    // Anchor keys start with `=` for a named element and `*` for a heading. A link such as `[[Usage]]` can mean
    // either, so remove those prefixes before looking for a similar spelling.
    const spelled = names.map((key) => (keys.length > 1 ? key.replace(/^[=*]/, '') : key));
    const advice = didYouMean(normaliseForLinkSearch(search), spelled);
    const type = schemeOf(search);
    if (!type || advice || /^[^:]*:\s/.test(search))
      throw brokenLinkFailure(`nothing on the page is called "${search}"`, advice);
    throw brokenLinkFailure(
      `unknown link type "${type}"`,
      didYouMean(type, this.page.linkTypes) ?? {
        hint: `define it with a line such as "#+link: ${type} https://example.org/%s"`,
      },
    );
  }

  private byId(id: string, search: string | undefined, containingFile: string): ResolvedLink {
    const keys = search ? lookupKeysForLinkSearch(search) : [linkTargetKeyFormatters.id(id)];
    const here = search ? undefined : findOnPage(this.page, keys);
    if (here) return here;
    const { path: file } = findFileWithOrgId(this.files, id, containingFile);
    const other = this.pageOf(file);
    const found = findOnPage(this.page, keys, file) ?? (other && findOnPage(other, keys));
    if (other && !found) throw brokenLinkFailure(`the entry with the id "${id}" is not published`);
    return (
      found ?? {
        destination: { kind: 'file', path: file },
        label: [createTextNode(displayPathOf(this.page.path, file))],
      }
    );
  }

  private inOrgFile(file: string, search: string | undefined): ResolvedLink {
    const other = this.pageOf(file);
    if (!search || isLineNumberSearch(search)) {
      if (other && !search) {
        return { destination: { kind: 'document', path: file }, label: other.page.title?.children };
      }
      return { destination: { kind: 'file', path: file, suffix: this.lineSuffix(file, search) } };
    }
    const keys = lookupKeysForLinkSearch(search);
    const found = findOnPage(this.page, keys, file) ?? (other && findOnPage(other, keys));
    if (found) return found;
    if (other || !orgSourceMatchesLinkSearch(this.files.read(file), search)) {
      throw brokenLinkFailure(`nothing published in ${this.files.name(file)} is called "${search}"`);
    }
    return { destination: { kind: 'file', path: file, suffix: this.anchorIn(file, search) } };
  }

  /**
   * Return the URL fragment for a link into an Org file that orgweave does not build, such as
   * `other.org::*Setup`. The fragment is the slug of the heading nearest to the target. A custom id such as
   * `#setup` is returned unchanged.
   */
  private anchorIn(file: string, search: string): string | undefined {
    if (search.startsWith('#')) return search;
    const org = parsedOrgOf(this.files.read(file));
    const settings = orgSettingsIgnoringSetupFiles(org);
    const targets = orgLinkTargetsIn(org, settings);
    const [target] = lookupKeysForLinkSearch(search).flatMap((wanted) =>
      targets.filter(({ key }) => key === wanted),
    );
    if (!target?.section.level) return undefined;
    const title = settings
      .parseHeading(target.section)
      .text.replace(/\[\[(?:[^[\]]*\]\[)?([^[\]]*)\]\]/g, '$1');
    return `#${slug(title)}`;
  }

  private lineSuffix(file: string, search: string | undefined): string | undefined {
    if (!search) return undefined;
    if (isMarkdownFile(file) && /^#\S/.test(search)) return search;
    if (isMarkdownFile(file) && search.startsWith('*')) return `#${slug(search.slice(1).trim())}`;
    const line = isLineNumberSearch(search)
      ? search
      : findLinesWithText(this.files.read(file), search).lines[0];
    if (line === undefined) throw brokenLinkFailure(`no "${search}" in ${this.files.name(file)}`);
    return lineRangeUrlFragment(file, Number(line));
  }

  private byShownLine(file: string, line: number): ResolvedLink {
    const shown = this.page.shown.find(
      ({ region }) =>
        region.source.path === file &&
        splitExcerptIntoRegions(region).some(({ first, last }) => first <= line && line <= last),
    );
    if (!shown) throw brokenLinkFailure('the page does not show this line');
    return {
      destination: { kind: 'document', path: this.page.path, anchor: shown.anchor, shown: { file, line } },
    };
  }
}

/** Set the destination of each pending link on a page, and warn about broken links. */
export function resolveLinks(
  page: ExportedPage,
  files: Files,
  pageOf: (file: string) => ExportedPage | undefined,
  willExist: (file: string) => boolean,
  report: Report,
): void {
  const resolver = new LinkResolver(page, files, pageOf);
  for (const link of page.links.splice(0)) {
    const { node, pointer, line } = link;
    try {
      const { destination, label } = resolver.resolve(link);
      node.destination = destination;
      if (label && link.wantsLabel && node.type === 'link') node.children = stripLinksAndFootnotes(label);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (link.isOptional) continue;
      // The missing file may be generated later. Write the link anyway, so that the output is the same whether
      // or not the file has been built yet.
      const file =
        pointer.kind === 'file'
          ? undefinedOnExpectedError(() =>
              files.resolveInProject(resolveRelativeToFile(line.file, pointer.path)),
            )
          : undefined;
      if (file && folderContainsPath(files.root, file))
        node.destination = { kind: 'file', path: path.normalize(file) };
      if (file && willExist(file)) continue;
      if (page.brokenLinks === 'mark' && node.type === 'link') {
        Object.assign(node, {
          destination: undefined,
          children: [createTextNode(`[BROKEN LINK: ${link.written}]`)],
        });
      } else if (page.brokenLinks === 'nil') {
        report.add(placeWhereLinkIsWritten(link), { ...error.problem, code: 'broken-link' });
      }
    }
  }
}
