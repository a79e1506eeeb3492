#lang htdp/asl
;; Builds a structure that holds itself on every turn, and drops it.
(define-struct node (next))
(define (churn n)
  (if (zero? n)
      'done
      (local [(define ring (make-node #false))]
        (begin (set-node-next! ring (make-node ring))
               (churn (sub1 n))))))
(churn 1000)
