; Early exits, and a generator that is entered again and again.
(define (find-first wanted? items)
  (call-with-current-continuation
    (lambda (return)
      (for-each (lambda (item) (if (wanted? item) (return item))) items)
      #f)))
(define (make-counter)
  (define return #f)
  (define resume #f)
  (define (count n)
    (call-with-current-continuation (lambda (k) (set! resume k) (return n)))
    (count (+ n 1)))
  (lambda ()
    (call-with-current-continuation
      (lambda (k)
        (set! return k)
        (if resume (resume #f) (count 0))))))
(define next (make-counter))
(define (work turns total)
  (if (= turns 0)
      total
      (work (- turns 1) (+ total (next) (find-first even? '(1 3 5 6 7))))))
(display (work 100000 0))
