#lang racket
;; A loop that changes another item of a vector on every turn.
(define items (make-vector 1000000 0))
(define (fill n)
  (if (= n 0) 0 (begin (vector-set! items (- n 1) n) (fill (- n 1)))))
(fill 1000)
