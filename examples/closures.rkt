#lang htdp/isl+
;; Functions that make functions: substitution reaches inside a lambda.

;; Number -> [Number -> Number]
(define (adder n)
  (lambda (x) (+ x n)))

;; [X -> X] -> [X -> X]
(define (twice f)
  (lambda (x) (f (f x))))

((twice (adder 10)) 1)
