; Building text, cutting it into words and reading it letter by letter.
(define (sentence n)
  (if (= n 0) "" (string-append (number->string (* n n)) " " (sentence (- n 1)))))
(define (words text)
  (let loop ((start 0) (i 0) (found '()))
    (cond ((= i (string-length text)) (reverse found))
          ((char=? (string-ref text i) #\space) (loop (+ i 1) (+ i 1) (cons (substring text start i) found)))
          (else (loop start (+ i 1) found)))))
(define (palindrome? word) (string=? word (list->string (reverse (string->list word)))))
(define (work turns total)
  (if (= turns 0)
      total
      (work (- turns 1) (+ total (length (filter palindrome? (words (sentence 100))))))))
(display (work 1000 0))
