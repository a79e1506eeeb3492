#lang racket
;; A continuation is the context around it, and calling it abandons the work in between.

(define (product numbers)
  (let/cc return
    (let loop ([left numbers])
      (cond [(null? left) 1]
            [(zero? (car left)) (return 0)]
            [else (* (car left) (loop (cdr left)))]))))

(+ 1 (product '(2 0 5)))
