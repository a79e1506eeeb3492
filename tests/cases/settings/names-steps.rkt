#reader(lib "htdp-intermediate-lambda-reader.ss" "lang")((modname a) (read-case-sensitive #f) (teachpacks ()) (htdp-settings #(#f constructor mixed-fraction #f #t none #f () #t)))
(define (F x) (cons x empty)) (define l (list 1 2)) (list (f (< 1 2)) (rest (f (/ 7 2))) null '() empty #true l l 'A (and true false))
