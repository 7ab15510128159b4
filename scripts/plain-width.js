// yargs lays out its help on every run. Ours is ASCII, so it can do without the Unicode tables of
// string-width, which are slow to load.
export default (text) => text.length;
