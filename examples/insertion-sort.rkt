#lang htdp/bsl+
;; Sorting with a helper function.

;; List-of-numbers -> List-of-numbers
(define (sort< numbers)
  (cond [(empty? numbers) '()]
        [else (insert (first numbers) (sort< (rest numbers)))]))

;; Number List-of-numbers -> List-of-numbers
(define (insert n sorted)
  (cond [(empty? sorted) (list n)]
        [(<= n (first sorted)) (cons n sorted)]
        [else (cons (first sorted) (insert n (rest sorted)))]))

(check-expect (insert 3 (list 1 5)) (list 1 3 5))
(sort< (list 3 1 2))
