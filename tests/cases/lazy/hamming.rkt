#lang lazy
(define (scale k l) (map (lambda (n) (* k n)) l))
(define (merge a b)
  (cond [(< (car a) (car b)) (cons (car a) (merge (cdr a) b))]
        [(> (car a) (car b)) (cons (car b) (merge a (cdr b)))]
        [else (cons (car a) (merge (cdr a) (cdr b)))]))
(define h (cons 1 (merge (scale 2 h) (merge (scale 3 h) (scale 5 h)))))
(!! (take 12 h))
