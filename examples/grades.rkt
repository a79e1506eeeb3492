#lang htdp/bsl
;; Conditionals and tests. One test fails: step it to see why.

;; Number -> String
(define (grade score)
  (cond [(> score 90) "A"]
        [(>= score 75) "B"]
        [(>= score 60) "C"]
        [else "F"]))

(check-expect (grade 95) "A")
(check-expect (grade 90) "A")
(check-expect (grade 61) "C")
(check-expect (grade 12) "F")
