#lang lazy
(define (square x) (* x x))
(square (+ 1 2))
