// uniorg-parse rebuilds the same sets and patterns for every object that it reads. In the bundle, its
// parser gets this module in place of its own utils.js: the same values, each made once.
import * as original from 'uniorg-parse/lib/utils.js';

export { escapeRegExp, greaterElements, unescapeCodeInString } from 'uniorg-parse/lib/utils.js';

const restrictions = new Map();

export function restrictionFor(type) {
  // The parser uses up the sets for citations as it goes.
  if (type.startsWith('citation')) return original.restrictionFor(type);
  if (!restrictions.has(type)) restrictions.set(type, original.restrictionFor(type));
  return restrictions.get(type);
}

export class OrgRegexUtils extends original.OrgRegexUtils {}

// These depend only on options that src/syntax/org/uniorg.ts never varies.
for (const name of [
  'objectRe',
  'emphRe',
  'verbatimRe',
  'linkTypesRe',
  'matchSubstringRegex',
  'matchSubstringWithBracesRegex',
]) {
  let value;
  OrgRegexUtils.prototype[name] = function () {
    value ??= original.OrgRegexUtils.prototype[name].call(this);
    return value;
  };
}
