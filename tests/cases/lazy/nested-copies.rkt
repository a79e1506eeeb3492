#lang lazy
(define (double x) (+ x x))
(double (double (* 2 3)))
