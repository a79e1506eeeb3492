#lang htdp/isl
;; A local helper with an accumulator: the term never grows.

;; [List-of X] -> [List-of X]
(define (backward items)
  (local [(define (move remaining done)
            (if (empty? remaining)
                done
                (move (rest remaining) (cons (first remaining) done))))]
    (move items '())))

(backward (list 'a 'b 'c))
