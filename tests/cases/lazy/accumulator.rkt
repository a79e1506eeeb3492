#lang lazy
(define (sum n total) (if (zero? n) total (sum (sub1 n) (+ n total))))
(* 1 (sum 3 0))
