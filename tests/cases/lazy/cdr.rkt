#lang lazy
(+ 1 (car (cdr (cons (/ 1 0) (cons (* 2 3) null)))))
