#lang lazy
(define (f x y) x)
(f (+ 1 2) (/ 1 0))
