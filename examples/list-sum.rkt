#lang htdp/bsl
;; Recursion on a list, built with cons.

;; List-of-numbers -> Number
(define (sum numbers)
  (cond [(empty? numbers) 0]
        [else (+ (first numbers) (sum (rest numbers)))]))

(sum (cons 4 (cons 7 '())))
