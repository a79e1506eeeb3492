#lang lazy
(define (from n) (cons n (from (+ n 1))))
(define (nth l n) (if (= n 0) (car l) (nth (cdr l) (- n 1))))
(+ 0 (nth (from 5) 2))
