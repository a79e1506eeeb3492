#lang htdp/isl+
(require 2htdp/image)
(define (by key) (lambda (a b) (local [(define x (key a))] (<= x (key b)))))
(rest (sort (list 3 1 2) <))
(quicksort (list 2 4 1 3 1) >)
(local [(define n 2) (define near (sort (list 5 1) (lambda (a b) (< (abs (- a n)) (abs (- b n))))))] (first near))
(sort (list (list 1 'a) (list 1 'b) (list 0 'c)) (by first))
(sort (list (square 3 "solid" "red") (square 2 "solid" "red")) (by image-width))
(sort (list 2 1 "three") <)
