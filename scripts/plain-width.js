// This module replaces the `string-width` package, whose Unicode tables are slow to load. yargs measures its
// help text on every run, and orgweave's help is ASCII, so a string's length is its width.
export default (text) => text.length;
