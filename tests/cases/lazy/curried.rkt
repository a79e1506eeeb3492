#lang lazy
(((lambda (x) (lambda (y) (+ x y x))) (+ 1 2)) (+ 3 4))
