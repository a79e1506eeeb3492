(define (square n) (+ n n))
(define (sum-of-squares a b) (+ (square a) (square b)))
(define count 0)
(define (tick) (set! count (+ count 1)) (print count) 'done)
