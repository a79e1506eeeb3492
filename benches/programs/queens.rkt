#lang htdp/isl+
;; A program in a student's style: structures, local, higher-order functions, backtracking and tests.
(define-struct square (row column))

(define (threatens? a b)
  (local [(define rows (abs (- (square-row a) (square-row b))))
          (define columns (abs (- (square-column a) (square-column b))))]
    (or (zero? rows) (zero? columns) (= rows columns))))

(define (safe? candidate placed)
  (not (ormap (lambda (queen) (threatens? queen candidate)) placed)))

(define (candidates size row placed)
  (filter (lambda (candidate) (safe? candidate placed))
          (build-list size (lambda (column) (make-square row column)))))

(define (solutions size)
  (local [(define (extend placed)
            (cond [(= (length placed) size) (list placed)]
                  [else (foldr append '()
                               (map (lambda (queen) (extend (cons queen placed)))
                                    (candidates size (length placed) placed)))]))]
    (extend '())))

(define (describe solution)
  (foldl string-append ""
         (map number->string (map square-column (sort solution (lambda (a b) (> (square-row a) (square-row b))))))))

(check-expect (threatens? (make-square 0 0) (make-square 2 2)) #true)
(check-expect (map describe (solutions 4)) (list "1302" "2031"))
(length (map describe (solutions 6)))
