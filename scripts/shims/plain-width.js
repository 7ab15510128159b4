// yargs lays out its help on every run. Ours is ASCII, so it can do without the Unicode tables of
// string-width, which take longer to load than a small build takes to run.
export default (text) => text.length;
