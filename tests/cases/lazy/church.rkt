#lang lazy
(define (yes a b) a)
(define (no a b) b)
(define (both p q) (p q no))
(+ 0 ((both yes no) (/ 1 0) (+ 1 1)))
