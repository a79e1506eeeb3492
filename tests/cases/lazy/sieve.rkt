#lang lazy
(define (from n) (cons n (from (+ n 1))))
(define (sieve l)
  (cons (car l) (sieve (filter (lambda (n) (not (zero? (modulo n (car l))))) (cdr l)))))
(!! (take 8 (sieve (from 2))))
