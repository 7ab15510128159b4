;;; lsp-mode.el --- orgweave in lsp-mode  -*- lexical-binding: t -*-

;server_begin
(with-eval-after-load 'lsp-mode
  (add-to-list 'lsp-language-id-configuration '(emacs-lisp-mode . "emacs-lisp"))
  (add-to-list 'lsp-language-id-configuration '(org-mode . "org"))
  (lsp-register-client
   (make-lsp-client :server-id 'orgweave
                    :major-modes '(org-mode markdown-mode emacs-lisp-mode)
                    :new-connection (lsp-stdio-connection '("orgweave" "lsp")))))
;server_end
