#lang lazy
(define (euclid a b) (if (= b 0) a (euclid b (remainder a b))))
(+ 0 (euclid 206 40))
