#lang racket
;; The association tables and lists of MIT Scheme, and what is rarely asked of a hash table.

(require (only-in sicp make-hash-table hash-table->alist))

;; How many keys the table has, or how many pass the test with their values.
;; > (hash-table-count (alist->hash-table '((a . 1) (b . 2)) equal?) (lambda (key value) (odd? value)))
(define (hash-table-count table [test (lambda (key value) #t)])
  (count (lambda (entry) (test (car entry) (cdr entry))) (hash-table->alist table)))

;; Combines each key and its value with the result for those before it.
;; > (hash-table-fold (alist->hash-table '((a . 1) (b . 2)) equal?) (lambda (key value sum) (+ value sum)) 0)
(define (hash-table-fold table combine start)
  (foldl (lambda (entry so-far) (combine (car entry) (cdr entry) so-far)) start (hash-table->alist table)))

;; A table with each pair's key and value. Of two pairs with one key, the earlier counts.
;; > (hash-table-ref/default (alist->hash-table '((a . 1)) equal?) 'a 0)
(define (alist->hash-table entries [same? equal?])
  (let ((table (make-hash-table same?)))
    (for-each (lambda (entry) (unless (hash-has-key? table (car entry)) (hash-set! table (car entry) (cdr entry)))) entries)
    table))

(define associations (make-hasheq))

;; Files the value under two keys, in the one association table that a program has.
;; > (2d-put! 'add 'number +) ((2d-get 'add 'number) 1 2)
(define (2d-put! row column value)
  (unless (hash-has-key? associations row) (hash-set! associations row (make-hasheq)))
  (hash-set! (hash-ref associations row) column value))

;; The value that is filed under the two keys, or false.
;; > (2d-get 'add 'number)
(define (2d-get row column)
  (and (hash-has-key? associations row) (hash-ref (hash-ref associations row) column #f)))

;; Forgets the value that is filed under the two keys.
;; > (2d-put! 'a 'b 1) (2d-remove! 'a 'b) (2d-get 'a 'b)
(define (2d-remove! row column)
  (when (hash-has-key? associations row) (hash-remove! (hash-ref associations row) column)))

;; The list of pairs without those whose key is eq? to this one.
;; > (del-assq 'a '((a . 1) (b . 2)))
(define (del-assq key entries) (without-key key entries eq?))

;; The list of pairs without those whose key is eqv? to this one.
;; > (del-assv 1 '((1 . a) (2 . b)))
(define (del-assv key entries) (without-key key entries eqv?))

;; The list of pairs without those whose key is equal? to this one.
;; > (del-assoc "a" '(("a" . 1) ("b" . 2)))
(define (del-assoc key entries) (without-key key entries equal?))

;; The list of pairs without those whose key is the same as this one.
;; > (alist-delete 'a '((a . 1) (b . 2)))
(define (alist-delete key entries [same? equal?]) (without-key key entries same?))

(define (without-key key entries same?)
  (filter (lambda (entry) (not (same? key (car entry)))) entries))

;; The list of pairs with a new pair in front.
;; > (alist-cons 'a 1 '((b . 2)))
(define (alist-cons key value entries) (cons (cons key value) entries))

;; A list of new pairs with the same keys and values.
;; > (alist-copy '((a . 1)))
(define (alist-copy entries)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) entries))
