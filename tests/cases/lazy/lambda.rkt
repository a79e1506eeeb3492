#lang lazy
((lambda (x) (+ x x)) (* 3 4))
