#reader(lib "htdp-intermediate-reader.ss" "lang")((modname a) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t quasiquote mixed-fraction #f #t none #f () #t)))
(define-struct p (a b))
(define (f x) x)
(define l (list 1 2))
(list 1 2) (list) (list 'a "s" #\c #t 1/3 7/2 -7/2 0.25 #i0.5) (list l l) (make-p 1 (list 'a)) (list (make-p 'a empty) 'b (list 1 (make-p 1 2)))
'a true (list empty) (make-posn 1 2) (list 'quote 'a) (list 'unquote 'a) (string->symbol "Ab c") (string->symbol "Ab") 'Hello
(format "~a ~s ~v" (list true 1/2 empty) (list true 1/2 empty 'a) (list true 1/2 empty 'a)) eof
f (list f + map)
(+ 1 (list true 7/2 empty (make-p 1 2)))
