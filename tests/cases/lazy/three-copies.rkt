#lang lazy
(define (f x) (+ x (* x x)))
(f (+ (+ 1 1) 1))
