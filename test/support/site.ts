import { sandbox } from './sandbox.js';

export const siteFiles = {
  'config.org': `#+title: My config
Start with [[*Saving][saving]], or =my-save=.

* Looks :ui:
Dark colours.[fn:one] See [[file:notes.org::*Later][the notes]] and @@html:<a href="#saving">raw</a>@@.
[[./dot.svg]]
#+transclude: [[./init.el]] :region looks
* Files
** Saving
Nothing is lost on a zebra crossing.[fn:two]
#+transclude: [[./init.el]] :region files
* Index :ui:
#+transclude: [[./init.el]] :index keys
* ~</script><script>document.title='run'</script>~
Text.

[fn:one] The first.
[fn:two] The second, after[fn:one].
`,
  'notes.org': '#+title: Notes\n* Later\nBack to [[file:config.org::*Saving]].\n',
  'orgweave.json': '{ "documents": ["config.org", "notes.org"] }',
  'dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>',
  'init.el': `;looks_begin
(global-set-key (kbd "C-c s") #'my-save) ; my-save
(message "my-save" my-save-all)
;looks_end
;files_begin
(defun my-save-all () (my-save))
(defun my-save () "Save it.")
(defvar </script> (twice))
(defun twice ())
(defun twice ())
;files_end
`,
};

export function splitSite(files = {}) {
  const project = sandbox({ ...siteFiles, ...files });
  project.ok('build', '--out-dir', 'site', '--split');
  return project;
}
