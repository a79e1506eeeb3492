(define z (list 'a 'b 'c))
(set-cdr! (cddr z) z)
