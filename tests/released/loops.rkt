#lang racket
(for/last ([x '(1 2)]) x)
(for/first ([x '(1 2)] #:when (even? x)) #f)
(for*/and ([x '(1 2)] [y '(3)]) (+ x y))
(for/hash ([x '(1 2)]) (values x x))
(for/list ([x '(1 5 2)] #:break (> x 3)) x)
(for*/fold ([a 0] [b 1] #:result (list a b)) ([x 2] [y 1]) (values b (+ a x)))
(sort '((b . 2) (a . 1) (c . 3)) < #:key cdr)
(vector-sort (vector 2 1) <)
