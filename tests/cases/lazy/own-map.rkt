#lang lazy
(define (each f l) (if (null? l) null (cons (f (car l)) (each f (cdr l)))))
(+ 0 (car (cdr (each add1 (list 1 2 3)))))
