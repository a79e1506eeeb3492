#lang lazy
(define fibs (cons 0 (cons 1 (map + fibs (cdr fibs)))))
(!! (take 10 fibs))
(list-ref fibs 50)
