;;; lsp-mode.el --- Run a rename and a quick fix in lsp-mode, for editors.test.ts  -*- lexical-binding: t -*-

(require 'lsp-mode)
(setq lsp-auto-guess-root t
      lsp-auto-configure nil
      lsp-client-packages nil
      lsp-enable-snippet nil)

(defun session-open (file)
  (find-file file)
  (lsp)
  (with-timeout (30 (error "No server for %s" file))
    (while (not (lsp-feature? "textDocument/rename"))
      (accept-process-output nil 0.05))))

(session-open "init.el")
(session-open "config.org")
(search-forward ":srk")
(lsp-execute-code-action (elt (lsp-code-actions-at-point) 0))
(goto-char (point-min))
(search-forward "theme")
(lsp-rename "looks")
(save-some-buffers t)
