#lang lazy
(define (f x) (+ x 1))
(f (/ 1 0))
