#lang lazy
(define ones (cons 1 ones))
(+ (car ones) (car (cdr ones)))
