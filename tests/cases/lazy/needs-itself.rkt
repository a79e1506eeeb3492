#lang lazy
(define x (+ x 1))
(* x 2)
