#lang lazy
(define (y f) ((lambda (x) (f (x x))) (lambda (x) (f (x x)))))
((y (lambda (self) (lambda (n) (if (= n 0) 1 (* n (self (- n 1))))))) 2)
