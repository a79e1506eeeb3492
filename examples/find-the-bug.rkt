#lang htdp/bsl+
;; Scoring a throw of six dice. One test fails: which function is wrong?

;; A Throw is a list of numbers from 1 to 6.

;; Throw -> Number
;; Four faces in a row score 30. Any other throw scores the sum of its dice.
(check-expect (score (list 1 1 2 2 6 6)) 18)
(check-expect (score (list 4 1 3 2 6 6)) 30)
(check-expect (score (list 3 2 3 4 3 5)) 30)
(define (score dice)
  (if (straight? dice) 30 (total dice)))

;; Throw -> Number
(check-expect (total (list 1 2 6)) 9)
(define (total dice)
  (cond [(empty? dice) 0]
        [else (+ (first dice) (total (rest dice)))]))

;; Throw -> Boolean
;; Does the throw have four faces in a row?
(define (straight? dice)
  (>= (longest-run (distinct (in-order dice))) 4))

;; Throw -> Throw
;; The dice from lowest to highest.
(check-expect (in-order (list 4 3 5)) (list 3 4 5))
(define (in-order dice)
  (cond [(empty? dice) '()]
        [else (insert (first dice) (in-order (rest dice)))]))

;; Number Throw -> Throw
;; Puts a die in its place among dice that are in order.
(check-expect (insert 3 (list 1 5)) (list 1 3 5))
(define (insert die dice)
  (cond [(empty? dice) (list die)]
        [(<= die (first dice)) (cons die dice)]
        [else (cons (first dice) (insert die (rest dice)))]))

;; Throw -> Throw
;; Each face once, from dice that are in order.
(check-expect (distinct (list 1 1 2 6 6)) (list 1 2 6))
(define (distinct dice)
  (cond [(or (empty? dice) (empty? (rest dice))) dice]
        [(= (first dice) (second dice))
         (cons (first dice) (distinct (rest (rest dice))))]
        [else (cons (first dice) (distinct (rest dice)))]))

;; Throw -> Number
;; The most neighbours that each go up by one.
(check-expect (longest-run (list 1 3 4 5)) 3)
(define (longest-run faces)
  (cond [(empty? faces) 0]
        [else (max (first-run faces) (longest-run (rest faces)))]))

;; Non-empty Throw -> Number
(define (first-run faces)
  (cond [(empty? (rest faces)) 1]
        [(= (add1 (first faces)) (second faces)) (add1 (first-run (rest faces)))]
        [else 1]))
