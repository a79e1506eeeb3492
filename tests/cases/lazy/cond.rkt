#lang lazy
(define (sign n) (cond [(< n 0) 'negative] [(= n 0) 'zero] [else 'positive]))
(sign (- 5 2))
