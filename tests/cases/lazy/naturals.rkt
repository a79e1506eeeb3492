#lang lazy
(define (from n) (cons n (from (+ n 1))))
(+ 0 (car (cdr (cdr (from 1)))))
