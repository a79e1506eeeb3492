#lang lazy
(define a (+ b 1))
(define b 2)
(* a 2)
