#lang lazy
(!! (take 5 (cycle 'a 'b)))
(!! (take 4 (append (list 1 2) (cycle 0))))
