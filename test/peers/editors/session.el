;;; session.el --- Drive one editing session in Eglot, for editors.test.ts  -*- lexical-binding: t -*-

(require 'cl-lib)
(require 'json)

(defvar session-seen nil)

(defun session-note (key value)
  (push (cons key value) session-seen))

(defun session-wait (done)
  (with-timeout (30 (error "Waited in vain for %S" done))
    (while (not (funcall done))
      (accept-process-output nil 0.05))))

(defun session-go (file text)
  "Put point after TEXT in FILE, and send the edits, as an idle Emacs would."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (when (eglot-managed-p) (eglot--signal-textDocument/didChange))))
  (find-file file)
  (goto-char (point-min))
  (search-forward text))

(defun session-problems ()
  (mapcar (lambda (each)
            (buffer-substring-no-properties (flymake-diagnostic-beg each) (flymake-diagnostic-end each)))
          (flymake-diagnostics)))

(defun session-line ()
  (buffer-substring-no-properties (line-beginning-position) (line-end-position)))

(defun session-complete (typed)
  (insert typed)
  (eglot--signal-textDocument/didChange)
  (completion-at-point))

(defun session-act (kind)
  "Take the first code action of KIND at point."
  (eglot--apply-workspace-edit (plist-get (car (eglot-code-actions (point) (point) kind)) :edit)))

(find-file "init.el")
(find-file "config.org")
(let ((eglot-sync-connect t))
  (apply #'eglot (eglot--guess-contact)))
(flymake-start)

(session-wait #'flymake-diagnostics)
(session-note 'underlined (session-problems))
(session-go "config.org" ":region th")
(session-act "quickfix")
(session-go "config.org" ":region th")
(session-wait (lambda () (not (flymake-diagnostics))))

(eglot-hover-eldoc-function (lambda (text &rest _) (session-note 'hover (substring-no-properties text))))
(session-wait (lambda () (assq 'hover session-seen)))
(call-interactively #'xref-find-definitions)
(session-note 'definition (session-line))

(let ((xref-show-xrefs-function
       (lambda (fetch _) (session-note 'references (mapcar #'xref-item-summary (funcall fetch))))))
  (orgweave-references))

(session-go "config.org" "* Keys\n")
(session-complete "#+transclude: [[./in")
(session-complete "::")                 ; inserts the ";" that all markers start with
(session-complete "")                   ; lists them
(pop-to-buffer "*Completions*")
(search-forward "keys")
(choose-completion)
(session-go "config.org" "keys_end\"")
(insert "\n")

(session-go "init.el" ";theme_b")
(eglot-rename "colours")
(session-go "init.el" ":defer")
(session-act "refactor.extract")

(with-current-buffer "init.el"
  (session-note 'lisp (list (xref-find-backend) (car completion-at-point-functions))))
(save-some-buffers t)
(eglot-shutdown (eglot-current-server))
(princ (json-encode session-seen))
