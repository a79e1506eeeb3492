#lang racket
;; The parts of SRFI 1 that are not built in.

(require (only-in sicp set-cdr! last-pair list-copy))

;; cons, with its arguments the other way round.
;; > (xcons '(2) 1)
(define (xcons rest first) (cons first rest))

;; A list of the items whose last pair leads back to its first.
;; > (list-ref (circular-list 1 2) 5)
(define (circular-list . items)
  (let ((ring (list-copy items)))
    (when (pair? ring) (set-cdr! (last-pair ring) ring))
    ring))

;; The same as list?.
;; > (proper-list? '(1 . 2))
(define (proper-list? value) (list? value))

;; Whether the value is anything but a pair.
;; > (not-pair? '())
(define (not-pair? value) (not (pair? value)))

;; The same as null?.
;; > (null-list? '())
(define (null-list? items) (null? items))

;; The two parts of a pair, as two values.
;; > (call-with-values (lambda () (car+cdr '(1 . 2))) +)
(define (car+cdr pair) (values (car pair) (cdr pair)))

;; The items of each list in turn.
;; > (concatenate '((1) (2 3)))
(define (concatenate lists) (apply append lists))

;; The first list backward, and then the second.
;; > (append-reverse '(2 1) '(3))
(define (append-reverse backward rest) (append (reverse backward) rest))

;; A list of the first items, then one of the second items, and so on until a list ends.
;; > (zip '(1 2) '(a b c))
(define (zip items . others)
  (let ((lists (cons items others)))
    (if (andmap pair? lists) (cons (map car lists) (apply zip (map cdr lists))) '())))

;; The first items of the lists and their second items, as two values.
;; > (call-with-values (lambda () (unzip2 '((1 a) (2 b)))) list)
(define (unzip2 lists) (values (map car lists) (map cadr lists)))

;; The item for the seed, for the next seed, and so on until one passes the test.
;; > (unfold (lambda (n) (> n 3)) square inc 1)
(define (unfold stop? item next seed [end #f])
  (cond ((not (stop? seed)) (cons (item seed) (unfold stop? item next (next seed) end)))
        (end (end seed))
        (else '())))

;; Calls the procedure on the list, on its rest, and so on.
;; > (pair-for-each display '(1 2))
(define (pair-for-each visit items)
  (when (pair? items)
    (let ((rest (cdr items)))
      (visit items)
      (pair-for-each visit rest))))

;; The same as map, which goes from left to right here.
;; > (map-in-order inc '(1 2))
(define (map-in-order f . lists) (apply map (lambda items (apply f items)) lists))

;; The same as filter.
;; > (filter! odd? (list 1 2 3))
(define (filter! keep? items) (filter (lambda (item) (keep? item)) items))

;; The same as remove.
;; > (remove! odd? (list 1 2 3))
(define (remove! drop? items) (filter (lambda (item) (not (drop? item))) items))

;; The list from the first item that passes the test, or false.
;; > (find-tail even? '(1 2 3))
(define (find-tail test items)
  (cond ((null? items) #f)
        ((test (car items)) items)
        (else (find-tail test (cdr items)))))

;; The items before the first that fails the test, and the others, as two values.
;; > (call-with-values (lambda () (span odd? '(1 2 3))) list)
(define (span test items)
  (if (and (pair? items) (test (car items)))
      (let-values (((front back) (span test (cdr items))))
        (values (cons (car items) front) back))
      (values '() items)))

;; The items before the first that passes the test, and the others, as two values.
;; > (call-with-values (lambda () (break even? '(1 2 3))) list)
(define (break test items) (span (lambda (item) (not (test item))) items))

(define (has? same? items value) (ormap (lambda (item) (same? value item)) items))

;; The list, with each of the values that it lacks put in front.
;; > (lset-adjoin eqv? '(1 2) 2 3)
(define (lset-adjoin same? items . others)
  (foldl (lambda (value so-far) (if (has? same? so-far value) so-far (cons value so-far))) items others))

;; The items that any of the lists has.
;; > (lset-union eqv? '(1 2) '(2 3))
(define (lset-union same? . lists)
  (foldl (lambda (items so-far) (if (null? so-far) items (apply lset-adjoin same? so-far items))) '() lists))

;; The items of the first list that all the others have.
;; > (lset-intersection eqv? '(1 2) '(2 3))
(define (lset-intersection same? items . others)
  (filter (lambda (item) (andmap (lambda (other) (has? same? other item)) others)) items))

;; The items of the first list that none of the others has.
;; > (lset-difference eqv? '(1 2) '(2 3))
(define (lset-difference same? items . others)
  (filter (lambda (item) (not (ormap (lambda (other) (has? same? other item)) others))) items))

;; Whether each list's items are all in the next.
;; > (lset<= eqv? '(1) '(2 1))
(define (lset<= same? . lists)
  (or (< (length lists) 2)
      (and (null? (lset-difference same? (car lists) (cadr lists))) (apply lset<= same? (cdr lists)))))

;; Whether the lists have the same items.
;; > (lset= eqv? '(1 2) '(2 1))
(define (lset= same? . lists)
  (and (apply lset<= same? lists) (apply lset<= same? (reverse lists))))

;; The first item that passes the test, or false.
;; > (list-search-positive '(1 2 3) even?)
(define (list-search-positive items test) (findf (lambda (item) (test item)) items))

;; The items in order.
;; > (merge-sort '(3 1 2) <)
(define (merge-sort items less?) (sort items (lambda (a b) (less? a b))))
