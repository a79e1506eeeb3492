#lang lazy
(equal? (list 1 (+ 1 1)) (list (- 2 1) 2))
(apply + (map add1 (list 1 2)))
(!! (reverse (list 1 (+ 1 1))))
