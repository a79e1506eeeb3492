(define (make-adder n) (lambda (k) (+ k n)))
(define add-three (make-adder 3))
(add-three 4)
