#lang lazy
;; The functions of Lazy Racket that must leave some of a list unevaluated.

(provide (rename-out [car first] [cdr rest] [cadr second] [caddr third] [cadddr fourth]))

;; The value itself.
;; > (identity (+ 1 2))
(define (identity value) value)

;; The first so many items of a list, which may be endless.
;; > (!! (take 2 (list 1 2 (/ 1 0))))
(define (take count items)
  (cond [(zero? count) '()]
        [(null? items) (error 'take "the list is ~a too short" count)]
        [else (cons (car items) (take (- count 1) (cdr items)))]))

;; The endless list that repeats the items.
;; > (!! (take 3 (cycle 1 2)))
(define (cycle . items) (repeat items))

(define (repeat items) (join items (repeat items)))

;; The list without its first so many items.
;; > (car (list-tail (list (/ 1 0) 2) 1))
(define (list-tail items count)
  (if (zero? count) items (list-tail (cdr items) (- count 1))))

;; The item at a position, counting from 0.
;; > (list-ref (list (/ 1 0) 2) 1)
(define (list-ref items index)
  (if (zero? index) (car items) (list-ref (cdr items) (- index 1))))

;; The items of each list in turn.
;; > (!! (append (list 1) (list 2 3)))
(define (append . lists)
  (if (null? lists) '() (join-all lists)))

(define (join-all lists)
  (if (null? (cdr lists)) (car lists) (join (car lists) (join-all (cdr lists)))))

(define (join front back)
  (if (null? front) back (cons (car front) (join (cdr front) back))))

;; The function's result for each item, or for the items at each position of several lists.
;; > (!! (map + (list 1 2) (list 3 4)))
(define map
  (case-lambda
    [(f items) (map-1 f items)]
    [(f as bs) (map-2 f as bs)]
    [(f . lists) (map-1 (lambda (row) (apply f row)) (rows lists))]))

(define (map-1 f items)
  (if (null? items) '() (cons (f (car items)) (map-1 f (cdr items)))))

(define (map-2 f as bs)
  (cond [(and (null? as) (null? bs)) '()]
        [(or (null? as) (null? bs)) (error 'map "all lists must have same size")]
        [else (cons (f (car as) (car bs)) (map-2 f (cdr as) (cdr bs)))]))

(define (rows lists)
  (cond [(andmap null? lists) '()]
        [(ormap null? lists) (error 'map "all lists must have same size")]
        [else (cons (map-1 car lists) (rows (map-1 cdr lists)))]))

;; The items that pass the test.
;; > (!! (filter odd? (list 1 2 3)))
(define (filter keep? items)
  (cond [(null? items) '()]
        [(keep? (car items)) (cons (car items) (filter keep? (cdr items)))]
        [else (filter keep? (cdr items))]))

;; Combines each item with the result for the rest, which is found only if it is needed.
;; > (foldr (lambda (item rest) item) 0 (cycle 1 2))
(define (foldr combine base items)
  (if (null? items) base (combine (car items) (foldr combine base (cdr items)))))

;; Combines each item with the result for those before it.
;; > (foldl + 0 (list 1 2 3))
(define (foldl combine so-far items)
  (if (null? items) so-far (foldl combine (combine (car items) so-far) (cdr items))))

;; Whether every item passes the test. It stops at the first that does not.
;; > (andmap odd? (cycle 1 2))
(define (andmap test items)
  (or (null? items) (and (test (car items)) (andmap test (cdr items)))))

;; The first result of the test that is not false.
;; > (ormap even? (cycle 1 2))
(define (ormap test items)
  (and (pair? items) (or (test (car items)) (ormap test (cdr items)))))

;; Calls the function on each item, for its effect.
;; > (for-each display (list 1 (+ 1 1)))
(define (for-each f items)
  (unless (null? items) (f (car items)) (for-each f (cdr items))))

;; The function's results for 0, 1 and so on, up to the count.
;; > (!! (build-list 3 add1))
(define (build-list count f) (build-from 0 count f))

(define (build-from index count f)
  (if (>= index count) '() (cons (f index) (build-from (+ index 1) count f))))

;; The list from the first item that passes the test, or false.
;; > (car (memf even? (cycle 1 2)))
(define (memf test items)
  (cond [(null? items) #f]
        [(test (car items)) items]
        [else (memf test (cdr items))]))

;; The list from the first item that is equal to the value, or false.
;; > (car (member 2 (cycle 1 2)))
(define (member value items) (memf (lambda (item) (equal? value item)) items))

;; As member, comparing with eq?.
;; > (car (memq 2 (cycle 1 2)))
(define (memq value items) (memf (lambda (item) (eq? value item)) items))

;; The first entry whose key passes the test, or false.
;; > (cadr (assf even? (list (list 1 (/ 1 0)) (list 2 3))))
(define (assf test entries)
  (ormap (lambda (entry) (and (test (car entry)) entry)) entries))

;; The first entry with that key, or false.
;; > (cadr (assoc 2 (list (list 1 (/ 1 0)) (list 2 3))))
(define (assoc key entries) (assf (lambda (own) (equal? key own)) entries))

;; As assoc, comparing with eq?.
;; > (cadr (assq 2 (list (list 1 (/ 1 0)) (list 2 3))))
(define (assq key entries) (assf (lambda (own) (eq? key own)) entries))

;; The list without the first item that is equal to the value.
;; > (!! (remove 2 (list 1 2 3)))
(define (remove value items)
  (cond [(null? items) '()]
        [(equal? value (car items)) (cdr items)]
        [else (cons (car items) (remove value (cdr items)))]))
