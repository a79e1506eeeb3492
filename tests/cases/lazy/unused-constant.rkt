#lang lazy
(define bad (/ 1 0))
(define good 4)
(+ good 1)
