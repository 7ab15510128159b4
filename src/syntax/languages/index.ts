// A line for each language that has a folder. docs/architecture.md says how to add one.
export { emacsLisp } from './emacs-lisp/emacs-lisp.js';
export { fish } from './fish/fish.js';
export { go } from './go/go.js';
export { javascript } from './javascript/javascript.js';
export { json } from './json/json.js';
export { lisp } from './lisp/lisp.js';
export { lua } from './lua/lua.js';
export { nix } from './nix/nix.js';
export { python } from './python/python.js';
export { ruby } from './ruby/ruby.js';
export { rust } from './rust/rust.js';
export { shell } from './shell/shell.js';
export { toml } from './toml/toml.js';
export { typescript } from './typescript/typescript.js';
export { vim } from './vim/vim.js';
export { yaml } from './yaml/yaml.js';
