// This module parses a `#+transclude:` line, and checks that its properties can be combined.

import type { HintAndFix, SourceLine } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { isGlob } from '../../base/files/glob.js';
import { isOrgFile } from '../../base/files/paths.js';
import { unescapeOrgLinkTarget } from '../org/syntax.js';
import type { Directive } from './directive.js';
import { isLineNumberSearch } from './directive.js';
import { badDirectiveFailure, parseDirectiveProperties, splitPathAndSearch } from './properties.js';
import { scanDirectiveLink } from './scan.js';
import { excludableElementTypes, transcludeProperties } from './transclude-properties.js';

function checkPropertyCombination(directive: Directive): void {
  const { line, search, lines, end, thing, region, form, nowebChunk, prose, index, block } = directive;
  const refuse = (message: string, advice?: HintAndFix): never => {
    throw badDirectiveFailure(line, undefined, message, advice);
  };
  // `:form` may be combined with a text search such as `[[a.el::text]]`, which says where to start looking for
  // the form. A line number is not allowed there, because it would go stale.
  const hasOtherStart = search && (region || isLineNumberSearch(search.value));
  if ((region || form) && (hasOtherStart || lines || end || thing || nowebChunk || (region && form))) {
    refuse(
      `${region ? ':region' : ':form'} says which lines by itself; leave out the other ways of choosing them`,
    );
  }
  if (directive.withComment && !form) refuse(':with-comment goes with :form');
  if (nowebChunk && (!search || thing)) {
    refuse(":noweb-chunk takes the chunk's name in the link, and no :thing-at-point");
  }
  if (thing && end && !/^[1-9]\d*$/.test(end.value)) {
    refuse('with :thing-at-point, :end is a count such as "2"');
  }
  if (thing && directive.ranges) refuse('with :thing-at-point, :lines takes one range');
  if (index && (prose || block)) refuse(':index makes a table, so it does not go with :prose or :src');
  if (
    directive.modules &&
    (!isGlob(directive.target.value) || search || lines || end || thing || region || form || block)
  ) {
    refuse(':modules shows whole files, and takes a glob', {
      hint: 'write it like this: #+transclude: [[./**]] :modules all',
    });
  }
  const unknown = directive.excludeElements?.find((type) => !excludableElementTypes.includes(type));
  if (unknown) refuse(`"${unknown}" is not a type of Org element`, didYouMean(unknown, excludableElementTypes));
}

/**
 * Throw if the link's target starts with a link type, such as `https:`. A name such as `tab:keys` looks like a
 * link type too, so the caller must first check whether the target names an Org element.
 */
export function rejectUnsupportedLinkType({ line, target }: Directive): void {
  const type = /^[a-z][\w+-]+:/i.exec(target.value)?.[0];
  if (type)
    throw badDirectiveFailure(line, target, `a ${type} link cannot be transcluded`, {
      hint: 'use a file or an id link',
    });
}

export function parseTransclude(line: SourceLine): Directive {
  const { text } = line;
  const { start, targetStart, targetEnd, closer } = scanDirectiveLink('transclude', text);
  if (targetStart === undefined || targetEnd === undefined || !closer.endsWith(']]')) {
    const hint = 'write it like this: #+transclude: [[./init.el]] :src emacs-lisp';
    throw badDirectiveFailure(line, { start, end: text.length }, 'expected a link in double brackets', {
      hint,
    });
  }
  const written = text.slice(targetStart, targetEnd);
  const [scheme = '', type] = /^(file(?:\+\w+)?|id):(?!:)/.exec(written) ?? [];
  const mayBeName = !type && isOrgFile(line.file) && !/^[.~]*\/|::|:\/\//.test(written);
  const directive: Directive = {
    keyword: 'transclude',
    line,
    byId: type === 'id',
    mayBeName,
    ...splitPathAndSearch(written.slice(scheme.length), targetStart + scheme.length, unescapeOrgLinkTarget),
  };
  if (!type && !mayBeName) rejectUnsupportedLinkType(directive);
  Object.assign(directive, parseDirectiveProperties(line, targetEnd + closer.length, transcludeProperties));
  // `[[*Heading]]` and `[[#custom-id]]` are searches in the directive's own file.
  if (!type && /^[*#](?!\*?[./])[^/]+$/.test(written) && !directive.search) {
    directive.mayBeName = false;
    directive.search = directive.target;
    directive.target = { ...directive.target, value: '' };
  }
  checkPropertyCombination(directive);
  return directive;
}
