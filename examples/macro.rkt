#lang racket
;; A hygienic macro: its tmp is not the program's tmp.

(define-syntax-rule (swap! a b)
  (let ([tmp a])
    (set! a b)
    (set! b tmp)))

(define tmp 1)
(define other 2)
(swap! tmp other)
(list tmp other)
