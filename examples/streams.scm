#lang sicp
;; An endless stream: the rest is not computed until it is asked for.

(define (integers-from n)
  (cons-stream n (integers-from (+ n 1))))

(define (nth stream n)
  (if (= n 0)
      (stream-car stream)
      (nth (stream-cdr stream) (- n 1))))

(define integers (integers-from 1))
(nth integers 2)
