;; SPDX-License-Identifier: GPL-2.0-only
;; A reasoner: WordNet's verbs and adjectives as objects, lists and compiled rules.
(defclass concept ()
  ((name :initarg :name) (gloss :initarg :gloss) (facts :initarg :facts) (weights :initarg :weights)))

(defun words (line)
  (loop for start = 0 then (1+ end) for end = (position #\Space line :start start)
        collect (subseq line start end) while end))

(defvar *concepts* (make-hash-table :test #'equal))
(defvar *rules* nil)
(dolist (part '("verb" "adj"))
  (with-open-file (file (format nil "/usr/share/wordnet/data.~a" part))
    (loop for line = (read-line file nil) for number from 0 while line
          for bar = (position #\| line) when bar do
      (let* ((facts (mapcar (lambda (word) (or (parse-integer word :junk-allowed t) (intern word)))
                            (words (subseq line 0 bar))))
             (concept (make-instance 'concept :name (fifth facts) :gloss (subseq line bar) :facts facts
                                     :weights (vector (random 1.0) (/ bar (length line)) (random 1d0)))))
        (setf (gethash (cons part (first facts)) *concepts*) concept)
        (when (zerop (mod number 60))
          (push (compile nil `(lambda (x) (case x ,@(loop for fact in (remove-duplicates facts) for i below 12
                                                          collect `((,fact) (list x ,i))))))
                *rules*))))))

(gc)
(write-line "ready")
(finish-output)
(read-line)
