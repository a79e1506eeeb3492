#lang lazy
(define (noisy n) (begin (display "*") n))
(define (thrice x) (+ x x x))
(thrice (noisy 2))
