#lang lazy
(+ 0 (let ([x (+ 1 2)] [y (/ 1 0)]) (* x x)))
