#lang racket
;; The everyday forms of test-manager, a library of tests for MIT Scheme. Its own files need macros and classes that
;; substep lacks. Here a check is one of rackunit's, so the stepper can go to it and hunt its bug.

(require (prefix-in rackunit: rackunit))

(define tests '())
(define marks '())
(define mark "")

(define (register! test) (set! tests (cons test tests)))
(define (registered) (reverse tests))

(define (noting answer)
  (unless answer (set! mark "F"))
  answer)

;; Fails the test that it is in, unless the question is true.
;; > (check (= 4 (* 2 2)))
(define-syntax-rule (check question note ...)
  (rackunit:check-not-false (noting question) (format "~s" 'question)))

;; A test, which is kept for run-registered-tests.
;; > (define-test (doubling) (check (= 4 (* 2 2)))) (run-registered-tests)
(define-syntax define-test
  (syntax-rules ()
    ((_ body) (register! (lambda () body)))
    ((_ header body ...) (register! (lambda () body ...)))))

;; A test for each question.
;; > (define-each-check (= 4 (* 2 2)) (odd? 3)) (run-registered-tests)
(define-syntax-rule (define-each-check question ...) (begin (define-test (check question)) ...))

;; Runs the tests, says how they went, and gives how many did not pass.
;; > (run-registered-tests)
(define-syntax-rule (run-registered-tests) (begin (for-each run-test (registered)) (report)))

(define (run-test test)
  (set! mark "E")
  (rackunit:test-begin (test) (set! mark "."))
  (display mark)
  (set! marks (cons mark marks)))

(define (report)
  (let ((all (length marks))
        (failures (count (lambda (mark) (equal? mark "F")) marks))
        (errors (count (lambda (mark) (equal? mark "E")) marks)))
    (set! marks '())
    (printf "\n\n~a tests, ~a failures, ~a errors.\n" all failures errors)
    (+ failures errors)))
