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

;; The exact number that is nearest.
;; > (exact 2.5)
(define (exact number) (inexact->exact number))

;; The inexact number that is nearest.
;; > (inexact 1/2)
(define (inexact number) (exact->inexact number))

;; Whether the value is an exact integer.
;; > (exact-integer? 2.0)
(define (exact-integer? value) (racket:exact-integer? value))

;; Whether the value is an exact integer, and not negative.
;; > (exact-nonnegative-integer? 0)
(define (exact-nonnegative-integer? value) (racket:exact-nonnegative-integer? value))

;; Whether the value is an exact integer or fraction.
;; > (exact-rational? 1/2)
(define (exact-rational? value) (and (rational? value) (exact? value)))

;; The quotient, rounded down, and the remainder that goes with it, as two values.
;; > (call-with-values (lambda () (floor/ -7 2)) list)
(define (floor/ n d) (values (quotient (- n (modulo n d)) d) (modulo n d)))

;; The quotient, rounded toward zero, and the remainder, as two values.
;; > (call-with-values (lambda () (truncate/ -7 2)) list)
(define (truncate/ n d) (values (quotient n d) (remainder n d)))

;; Changes the item at that position.
;; > (define items (list 1 2)) (list-set! items 1 5) items
(define (list-set! items index value) (set-car! (list-tail items index) value))

;; The string, filled or cut at its left end to that length.
;; > (string-pad-left "42" 5)
(define (string-pad-left text size [filler #\space])
  (let ((extra (- (string-length text) size)))
    (if (negative? extra) (string-append (make-string (- extra) filler) text) (substring text extra))))

;; The string, filled or cut at its right end to that length.
;; > (string-pad-right "42" 5)
(define (string-pad-right text size [filler #\space])
  (let ((extra (- (string-length text) size)))
    (if (negative? extra) (string-append text (make-string (- extra) filler)) (substring text 0 size))))

;; The first position, from start on, where the text has the pattern, or false.
;; > (string-search-forward "an" "banana" 2)
(define (string-search-forward pattern text start)
  (let ((end (+ start (string-length pattern))))
    (cond ((> end (string-length text)) #f)
          ((string=? pattern (substring text start end)) start)
          (else (string-search-forward pattern text (+ start 1))))))

;; The string of the procedure's result for each character.
;; > (string-map char-upcase "abc")
(define (string-map change text) (list->string (map (lambda (one) (change one)) (string->list text))))

;; Calls the procedure on each character.
;; > (string-for-each display "abc")
(define (string-for-each visit text) (for-each (lambda (one) (visit one)) (string->list text)))
