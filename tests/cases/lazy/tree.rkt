#lang lazy
(define-struct node (value left right))
(define (grow n) (make-node n (grow (* 2 n)) (grow (+ 1 (* 2 n)))))
(+ 0 (node-value (node-right (node-left (grow 1)))))
