#lang lazy
(+ 1 (second (list (/ 1 0) (+ 2 3) (/ 2 0))))
