;; Dynamic scope in CS 61A Scheme: a mu sees its caller's variables. Use --lang cs61a.

(define y 1)
(define by-lambda (lambda (x) (+ x y)))
(define by-mu (mu (x) (+ x y)))

(define (compare y)
  (list (by-lambda 1) (by-mu 1)))

(compare 100)
