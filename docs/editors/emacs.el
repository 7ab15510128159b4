;;; emacs.el --- orgweave in Eglot  -*- lexical-binding: t -*-

;; server_begin
(require 'eglot)
(add-to-list 'eglot-server-programs
             '((org-mode markdown-mode emacs-lisp-mode) "orgweave" "lsp"))
;; server_end

;; share_begin
(defun orgweave-complete ()
  "Complete a directive, and leave other lines to the major mode."
  (when (and (eglot-managed-p) (org-match-line " *#\\+\\(transclude\\|include\\):"))
    (eglot-completion-at-point)))

(defun orgweave-references ()
  "List the directives that show this line."
  (interactive)
  (let ((xref-backend-functions '(eglot-xref-backend)))
    (xref-find-references "this line")))

(defun orgweave-share-buffer ()
  "Give the major mode back what Eglot has taken over."
  (when (and (eglot-managed-p) (derived-mode-p 'org-mode 'emacs-lisp-mode))
    (remove-hook 'completion-at-point-functions #'eglot-completion-at-point t)
    (if (derived-mode-p 'org-mode)
        (add-hook 'completion-at-point-functions #'orgweave-complete nil t)
      (remove-hook 'xref-backend-functions #'eglot-xref-backend t)
      (setq-local eldoc-documentation-functions
                  '(elisp-eldoc-var-docstring elisp-eldoc-funcall t)))))

(add-hook 'eglot-managed-mode-hook #'orgweave-share-buffer)
;; share_end
