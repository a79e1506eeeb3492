#lang lazy
(foldr (lambda (x rest) (or (> x 2) rest)) #f (cycle 1 2 3))
(foldl + 0 (list 1 (+ 1 1) 3))
(length (list (/ 1 0) 2))
