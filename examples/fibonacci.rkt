#lang htdp/bsl
;; Tree recursion: see how often the same call is made.

;; Natural -> Natural
(define (fib n)
  (cond [(< n 2) n]
        [else (+ (fib (- n 1)) (fib (- n 2)))]))

(fib 4)
