#lang lazy
(define (shout s) (string-append s s "!"))
(shout (string-append "a" "b"))
