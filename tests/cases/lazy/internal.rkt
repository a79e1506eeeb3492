#lang lazy
(define (f n) (define m (* n n)) (+ m m))
(f (+ 1 1))
