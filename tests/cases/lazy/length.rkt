#lang lazy
(define (len l) (if (null? l) 0 (+ 1 (len (cdr l)))))
(len (list (/ 1 0) (/ 2 0)))
