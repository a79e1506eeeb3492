#lang lazy
(define (choose test yes no) (if test yes no))
(+ 1 (choose (= 1 1) (+ 2 3) (/ 1 0)))
