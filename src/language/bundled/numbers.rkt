#lang racket
;; The arithmetic of MIT Scheme and R7RS that is not built in.

(require (prefix-in racket: racket))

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

;; The nearest integer, as an exact number.
;; > (round->exact -2.5)
(define (round->exact number) (inexact->exact (round number)))

;; The integer below, as an exact number.
;; > (floor->exact -2.5)
(define (floor->exact number) (inexact->exact (floor number)))

;; The integer above, as an exact number.
;; > (ceiling->exact -2.5)
(define (ceiling->exact number) (inexact->exact (ceiling number)))

;; The integer toward zero, as an exact number.
;; > (truncate->exact -2.5)
(define (truncate->exact number) (inexact->exact (truncate number)))

;; The quotient, rounded down.
;; > (floor-quotient -7 2)
(define (floor-quotient n d) (quotient (- n (modulo n d)) d))

;; The same as modulo.
;; > (floor-remainder -7 2)
(define (floor-remainder n d) (modulo n d))

;; The same as quotient.
;; > (truncate-quotient -7 2)
(define (truncate-quotient n d) (quotient n d))

;; The same as remainder.
;; > (truncate-remainder -7 2)
(define (truncate-remainder n d) (remainder n d))

;; The greatest integer whose square fits in the number, and what is left, as two values.
;; > (call-with-values (lambda () (exact-integer-sqrt 17)) list)
(define (exact-integer-sqrt n) (integer-sqrt/remainder n))

;; Whether the number is +nan.0.
;; > (nan? 1.5)
(define (nan? number) (racket:nan? number))

;; The bits that all of the integers have.
;; > (bitwise-and 12 10)
(define (bitwise-and . integers) (apply racket:bitwise-and integers))

;; The same as bitwise-and.
;; > (bit-and 12 10)
(define (bit-and . integers) (apply racket:bitwise-and integers))

;; The bits that any of the integers has.
;; > (bitwise-ior 12 10)
(define (bitwise-ior . integers) (apply racket:bitwise-ior integers))

;; The same as bitwise-ior.
;; > (bit-or 12 10)
(define (bit-or . integers) (apply racket:bitwise-ior integers))

;; The bits that an odd number of the integers has.
;; > (bitwise-xor 12 10)
(define (bitwise-xor . integers) (apply racket:bitwise-xor integers))

;; The same as bitwise-xor.
;; > (bit-xor 12 10)
(define (bit-xor . integers) (apply racket:bitwise-xor integers))

;; The integer with each bit turned over.
;; > (bitwise-not 12)
(define (bitwise-not integer) (racket:bitwise-not integer))

;; The integer with its bits moved so many places to the left.
;; > (arithmetic-shift 3 2)
(define (arithmetic-shift integer places) (racket:arithmetic-shift integer places))
