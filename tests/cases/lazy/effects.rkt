#lang lazy
(define count 0)
(define (id x) (set! count (+ count 1)) x)
(define w (id (id 10)))
count
(+ w 0)
count
