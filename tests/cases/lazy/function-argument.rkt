#lang lazy
(define (adder n) (lambda (x) (+ x n)))
(define (twice f x) (f (f x)))
(twice (adder (+ 1 1)) 5)
