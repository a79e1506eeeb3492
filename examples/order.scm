#lang sicp
;; Applicative or normal order? Step this again with --order normal.

(define (square x) (* x x))

(square (+ 1 2))
