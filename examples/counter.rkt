#lang htdp/asl
;; A counter closure: each call of make-counter lifts its own definition, and set! rewrites it.

(define (make-counter)
  (local [(define count 0)]
    (lambda ()
      (begin (set! count (+ count 1))
             count))))

(define tick (make-counter))
(define tock (make-counter))

(list (tick) (tick) (tock))
