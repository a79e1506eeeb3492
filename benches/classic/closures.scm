; The same recursion, passing what is left to do as a closure.
(define (tak-then x y z k)
  (if (< y x)
      (tak-then (- x 1) y z
                (lambda (a)
                  (tak-then (- y 1) z x
                            (lambda (b)
                              (tak-then (- z 1) x y (lambda (c) (tak-then a b c k)))))))
      (k z)))
(display (tak-then 23 16 8 (lambda (answer) answer)))
