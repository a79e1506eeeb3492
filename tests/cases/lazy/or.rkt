#lang lazy
(define (outside? x) (or (< x 0) (> x 10)))
(outside? (* 4 5))
