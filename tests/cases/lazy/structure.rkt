#lang lazy
(define-struct point (x y))
(+ 1 (point-x (make-point (+ 1 2) (/ 1 0))))
