#lang lazy
(define (id x) x)
(id (+ 1 2))
