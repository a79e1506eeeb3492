#lang racket
;; The functions on strings and characters of MIT Scheme and R7RS that are not built in.

(require (prefix-in racket: racket))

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

;; Each position where the text has the pattern.
;; > (string-search-all "an" "banana")
(define (string-search-all pattern text)
  (let from ((start 0))
    (let ((found (string-search-forward pattern text start)))
      (if found (cons found (from (+ found 1))) '()))))

;; The first position of the character, or of one that passes the test, or false.
;; > (string-index "banana" #\n)
(define (string-index text wanted)
  (index-where (string->list text) (if (char? wanted) (lambda (one) (char=? one wanted)) wanted)))

;; The characters before that position.
;; > (string-head "banana" 2)
(define (string-head text end) (substring text 0 end))

;; The characters from that position on.
;; > (string-tail "banana" 2)
(define (string-tail text start) (substring text start))

;; Whether the string is empty.
;; > (string-null? "")
(define (string-null? text) (string=? text ""))

;; Whether the text starts with the prefix.
;; > (string-prefix? "ban" "banana")
(define (string-prefix? prefix text) (racket:string-prefix? text prefix))

;; Whether the text ends with the suffix.
;; > (string-suffix? "ban" "banana")
(define (string-suffix? suffix text) (racket:string-suffix? text suffix))

;; The string in capitals.
;; > (string-upcase "abc")
(define (string-upcase text) (racket:string-upcase text))

;; The string in small letters.
;; > (string-downcase "ABC")
(define (string-downcase text) (racket:string-downcase text))

;; The string backward.
;; > (string-reverse "abc")
(define (string-reverse text) (list->string (reverse (string->list text))))

(define digits (string->list "0123456789abcdefghijklmnopqrstuvwxyz"))

;; The digit that the character is in that base, or false.
;; > (char->digit #\7 10)
(define (char->digit character [base 10]) (index-of (take digits base) (char-downcase character)))

;; The character for the digit in that base, or false.
;; > (digit->char 7 10)
(define (digit->char digit [base 10]) (and (< -1 digit base) (list-ref digits digit)))
