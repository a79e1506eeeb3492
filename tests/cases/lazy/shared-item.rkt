#lang lazy
(define (f l) (* (car l) (car l)))
(f (cons (+ 1 2) null))
