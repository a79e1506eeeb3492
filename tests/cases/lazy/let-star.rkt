#lang lazy
(+ 0 (let* ([x (+ 1 2)] [y (* x x)]) (+ y y)))
