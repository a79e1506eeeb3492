#lang lazy
(define (f l) (+ (first l) (first (rest l))))
(f (list (+ 1 2) (+ 3 4)))
