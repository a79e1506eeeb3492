#lang htdp/bsl
;; Structures: constructors are values, and selectors take them apart.

(define-struct ball (position speed))

;; Ball -> Ball
(define (move b)
  (make-ball (+ (ball-position b) (ball-speed b))
             (ball-speed b)))

(move (move (make-ball 0 5)))
