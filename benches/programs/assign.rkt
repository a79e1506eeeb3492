#lang htdp/asl
;; A loop that assigns on every turn.
(define count 0)
(define (count-to n)
  (if (= count n) count (begin (set! count (add1 count)) (count-to n))))
(count-to 1000)
