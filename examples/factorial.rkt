#lang htdp/bsl
;; Recursion on a natural number: watch the multiplications pile up, then collapse.

;; Natural -> Natural
(define (factorial n)
  (cond [(zero? n) 1]
        [else (* n (factorial (- n 1)))]))

(factorial 3)
