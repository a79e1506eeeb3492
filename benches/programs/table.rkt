#lang racket
;; A loop that adds another key to a hash table on every turn.
(define table (make-hash))
(define (fill n)
  (if (= n 0) 0 (begin (hash-set! table n n) (fill (- n 1)))))
(fill 1000)
