#lang lazy
(define x (+ 1 2))
(+ x x)
