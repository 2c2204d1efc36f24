;; SPDX-License-Identifier: GPL-2.0-only  -*- lexical-binding: t -*-
;; Large packages loaded, and many fontified buffers with edits to undo.
(mapc #'require '(org gnus calc eww tramp vc cc-mode tcl ruby-mode))
(dolist (pattern '("/usr/share/tcltk/tcllib*/[a-c]*/*.tcl" "/usr/lib/ruby/3*/[a-o]*.rb"
                   "/usr/share/doc/postgresql-doc-*/html/app-pg[a-d]*.html"))
  (dolist (path (mapcar #'car (seq-partition (file-expand-wildcards pattern) divisor)))
    (with-current-buffer (find-file-noselect path t)
      (setq buffer-read-only nil create-lockfiles nil)
      (font-lock-ensure)
      (while (search-forward "name" nil t)
        (replace-match "title")
        (undo-boundary)))))
(message "\nready")
(read-string "")
