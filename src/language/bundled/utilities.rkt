#lang racket
;; Clocks, tracing and small functions of MIT Scheme and R7RS.

(require (prefix-in racket: racket) (only-in sicp set-car! fresh-line))

(define started #f)

;; The milliseconds that have passed since this clock was first read.
;; > (>= (real-time-clock) 0)
(define (real-time-clock)
  (unless started (set! started (current-milliseconds)))
  (- (current-milliseconds) started))

;; The whole seconds that have passed since 1970 began.
;; > (positive? (current-time))
(define (current-time) (current-seconds))

;; The seconds that have passed since 1970 began, with their fraction.
;; > (positive? (current-second))
(define (current-second) (/ (current-inexact-milliseconds) 1000))

;; A clock that counts jiffies.
;; > (positive? (current-jiffy))
(define (current-jiffy) (current-milliseconds))

;; How many jiffies make a second.
;; > (jiffies-per-second)
(define (jiffies-per-second) 1000)

;; Calls the thunk, and then the receiver with the milliseconds that it ran, collected garbage and took in all.
;; > (with-timings (lambda () (+ 1 2)) (lambda (run collecting all) (display collecting)))
(define (with-timings thunk receiver)
  (let* ((start (current-milliseconds)) (result (thunk)) (time (- (current-milliseconds) start)))
    (receiver time 0 time)
    result))

(define originals (make-hasheq))
(define numbers (make-hasheq))

;; Makes the procedure print its arguments and its result at each call.
;; > (define (double n) (* 2 n)) (trace double) (double 2)
(define-syntax-rule (trace name) (set! name (traced 'name name)))

;; Makes the procedure quiet again.
;; > (define (double n) (* 2 n)) (trace double) (untrace double) (double 2)
(define-syntax-rule (untrace name) (set! name (untraced name)))

(define (untraced procedure)
  (if (hash-has-key? originals procedure) (hash-ref originals procedure) procedure))

(define (traced name procedure)
  (let* ((original (untraced procedure))
         (number (hash-ref! numbers original (+ 12 (hash-count numbers))))
         (title (format "#[compound-procedure ~a ~a]" number name))
         (tracing (lambda arguments
                    (announce "[Entering " title arguments)
                    (let ((result (apply original arguments)))
                      (announce (format "[~s\n      <== " result) title arguments)
                      result))))
    (hash-set! originals tracing original)
    tracing))

(define (announce start title arguments)
  (let ((lines (string-join (map ~s arguments) "\n          ")))
    (fresh-line)
    (printf "~a~a~a~a]\n" start title (if (null? arguments) "" "\n    Args: ") lines)))

;; Does nothing, since every option that substep has is there already.
;; > (load-option 'format)
(define (load-option name) (void))

;; A symbol that is like no other.
;; > (symbol? (generate-uninterned-symbol))
(define (generate-uninterned-symbol) (gensym))

;; The symbol whose name is the names of these, one after another.
;; > (symbol-append 'make- 'point)
(define (symbol-append . symbols) (string->symbol (apply string-append (map symbol->string symbols))))

;; Whether the first symbol comes before the second in a dictionary.
;; > (symbol<? 'apple 'pear)
(define (symbol<? a b) (racket:symbol<? a b))

;; Changes the item at that position.
;; > (define items (list 1 2)) (list-set! items 1 5) items
(define (list-set! items index value) (set-car! (list-tail items index) value))

;; The value itself.
;; > (identity-procedure 1)
(define (identity-procedure value) value)

;; The same as call-with-values.
;; > (with-values (lambda () (values 1 2)) +)
(define (with-values producer consumer) (call-with-values producer consumer))

;; The vector's items before that position.
;; > (vector-head (vector 1 2 3) 2)
(define (vector-head items end) (vector-copy items 0 end))

;; The vector's items from that position on.
;; > (vector-tail (vector 1 2 3) 2)
(define (vector-tail items start) (vector-copy items start))

;; A longer vector that starts with the same items.
;; > (vector-length (vector-grow (vector 1 2) 5))
(define (vector-grow items size) (vector-append items (make-vector (- size (vector-length items)) #f)))
