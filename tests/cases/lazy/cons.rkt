#lang lazy
(+ 1 (car (cons (+ 1 2) (/ 1 0))))
