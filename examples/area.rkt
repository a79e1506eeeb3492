#lang htdp/bsl
;; First steps: constants, calls and arithmetic.

(define PI-ISH 3.14)

;; Number -> Number
(define (disk-area radius)
  (* PI-ISH (sqr radius)))

;; Number Number -> Number
(define (ring-area outer inner)
  (- (disk-area outer) (disk-area inner)))

(ring-area 5 3)
