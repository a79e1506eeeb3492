#lang lazy
(define (between? x) (and (< 0 x) (< x 10)))
(between? (+ 2 3))
