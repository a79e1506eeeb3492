#lang lazy
(define (from n) (cons n (from (+ n 1))))
(!! (take 4 (from 1)))
