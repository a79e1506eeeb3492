#lang lazy
(define a (* 2 3))
(define b (+ a 1))
(* b a)
