#lang lazy
(define (from n) (cons n (from (+ n 1))))
(from 1)
(list 1 (+ 1 1))
(! (list 1 (+ 1 1)))
(!! (list 1 (+ 1 1)))
